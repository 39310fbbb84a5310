// Compares each entry point's types with its report in api/. With --update, it rewrites the reports instead.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const path = require('node:path');
const { Extractor, ExtractorConfig } = require('@microsoft/api-extractor');
const { exports: entryPoints } = require('../package.json');

const root = path.join(__dirname, '..');
const updates = process.argv.includes('--update');
const scratch = mkdtempSync(path.join(tmpdir(), 'rules-api-'));

function isAsReported(name, types) {
  const file = path.join(root, types);
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath: file,
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: { compilerOptions: { module: 'node16', strict: true, types: ['node'] }, files: [file] },
    },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: path.join(root, 'api'),
      reportTempFolder: scratch,
      // A type that is not exported is still promised if an export mentions it.
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: { default: { logLevel: 'none' } } },
  };
  const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: path.join(root, 'package.json') });
  const messageCallback = (message) => {
    message.handled = message.logLevel !== 'error';
  };
  const { apiReportChanged, errorCount } = Extractor.invoke(config, { localBuild: updates, messageCallback });
  return errorCount === 0 && (updates || !apiReportChanged);
}

for (const [subpath, { types }] of Object.entries(entryPoints)) {
  const name = subpath === '.' ? 'index' : subpath.slice(2);
  if (!types || isAsReported(name, types)) continue;
  console.error(`The public API differs from api/${name}.api.md. If that is meant, run: npm run api -- --update`);
  process.exitCode = 1;
}
rmSync(scratch, { recursive: true });
