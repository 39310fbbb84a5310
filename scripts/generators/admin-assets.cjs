// Bundles the panel's script and styles into a module, so that the router serves them and users build nothing.
const { createHash } = require('node:crypto');
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const { buildSync } = require('esbuild');

const admin = path.join(__dirname, '../../admin');

function bundle(entry, extension) {
  const { outputFiles } = buildSync({
    entryPoints: [path.join(admin, entry)],
    bundle: true,
    minify: true,
    write: false,
    target: ['chrome123', 'firefox125', 'safari17.5'],
  });
  const { text } = outputFiles[0];
  return { name: `editor-${createHash('sha256').update(text).digest('hex').slice(0, 12)}.${extension}`, text };
}

const assets = { script: bundle('editor/main.tsx', 'js'), styles: bundle('styles/index.css', 'css') };
writeFileSync(
  path.join(admin, 'assets.generated.ts'),
  `export const ASSETS: Record<'script' | 'styles', { name: string; text: string }> = ${JSON.stringify(assets)};\n`,
);
