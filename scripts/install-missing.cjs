// Lets `npm start` and `npm test` work in a fresh clone.
const { execSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const path = require('node:path');
const { dependencies, devDependencies } = require('../package.json');

const root = path.join(__dirname, '..');
const isInstalled = (name) => existsSync(path.join(root, 'node_modules', name, 'package.json'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing dependencies. If sqlite3 has to compile, this takes a few minutes.');
  execSync('npm ci --include=dev', { cwd: root, stdio: 'inherit' });
}
