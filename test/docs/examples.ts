// Finds the examples. Each is `{ name, file, code }`, and line n of its code is line n of its file.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/user-project';

export const read = (file) => readFileSync(path.join(ROOT, file), 'utf8');

function filesUnder(folder, ending) {
  if (!existsSync(path.join(ROOT, folder))) return [];
  const names = readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' });
  return names.filter((name) => ending.test(name)).map((name) => path.join(folder, name));
}

export const pages = () => [
  ...['README.md'].filter((file) => existsSync(path.join(ROOT, file))),
  ...filesUnder('docs', /\.md$/),
];

export const sourceFiles = () => ['src', 'admin', 'migrations'].flatMap((folder) => filesUnder(folder, /\.tsx?$/));

/** Each line with the block that it is in: 'ts', 'sh' and so on, 'fence' for a block's edge, or undefined in prose. */
export function markdownLines(text) {
  let open: { fence: string; block: string } | undefined;
  return text.split(/\r?\n/).map((line) => {
    const [, fence, block] = /^\s*(`{3,})([^`]*)$/.exec(line) ?? [];
    if (fence && !open) open = { fence, block: block.trim() };
    else if (fence?.startsWith(open?.fence) && !block.trim()) open = undefined;
    else return { line, block: open?.block };
    return { line, block: 'fence' };
  });
}

const runnable = (text) => markdownLines(text).map(({ line, block }) => (/^(ts|typescript)$/.test(block) ? line : ''));

/** All the `ts` blocks of a page are one example. A block opened with `ts fragment` is only shown. */
export function examplesOfPage(file, text) {
  const code = runnable(text).join('\n');
  return code.trim() ? [{ name: file, file, code }] : [];
}

/** Each `@example` stands alone. It may use `publicNames`, a map from an entry point to its exports, unimported. */
export function examplesOfSource(file, text, publicNames) {
  return [...text.matchAll(/^ *\* @example.*\n((?: *\*(?!\/| @).*\n)+)/gm)].map(({ index, 1: comment }) => {
    const line = text.slice(0, index).split('\n').length;
    const shown = comment.replace(/^ *\* ?/gm, '');
    const body = shown.includes('```') ? runnable(shown).join('\n') : shown;
    const isImported = (name) => new RegExp(`import [^;]*\\b${name}\\b`).test(body);
    const imports = Object.entries<string[]>(publicNames).flatMap(([entry, names]) =>
      names
        .filter((name) => body.includes(name) && !isImported(name))
        .map((name) => `import { ${name} } from '${entry}';`),
    );
    return { name: `${file}:${line}`, file, code: imports.join(' ') + '\n'.repeat(line) + body };
  });
}
