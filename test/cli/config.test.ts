import { application } from './application';

const { write, run, remove, folder } = application();
afterAll(remove);

const SOURCES = { code: 0, out: 'promotions\nbook:desk\n', err: '' };

test.each([
  ['js', `module.exports = require('../models.cjs');`],
  ['cjs', `module.exports = async () => require('../models.cjs');`],
  ['mjs', `export default (await import('../models.cjs')).default;`],
])('finds a .%s config from a folder below it', async (extension, text) => {
  write(`${extension}/sequelize-rules.config.${extension}`, text);
  write(`${extension}/deep/.keep`, '');
  expect(await run('show', { cwd: `${extension}/deep` })).toEqual(SOURCES);
});

test('--config takes a module with named exports', async () => {
  write('esm/package.json', '{ "type": "module" }');
  write('esm/rules.js', `import all from '../models.cjs'; export const { sequelize, sources } = all;`);
  expect(await run('show --config esm/rules.js')).toEqual(SOURCES);
});

test('--require loads a TypeScript loader', async () => {
  write(
    'node_modules/loader/index.js',
    `require.extensions['.ts'] = (module, file) => module._compile(
      require('esbuild').transformSync(require('fs').readFileSync(file, 'utf8'), { loader: 'ts', format: 'cjs' }).code, file);`,
  );
  write('rules.ts', `enum Needs { Loader }\nconst config: object = require('./models.cjs');\nexport default config;`);
  expect(await run('--require loader --config rules.ts show')).toEqual(SOURCES);
  expect((await run('--config rules.ts show')).err).toContain('--require');
});

test('--help needs no config, and names every command', async () => {
  const { code, out } = await run('--help');
  const commands = [...out.matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name).join(' ');
  expect([code, commands]).toEqual([0, 'migrate check show explain history rollback export import help']);
});

test.each([
  ['no config', 'check', {}, 'There is no sequelize-rules.config.js'],
  ['a missing loader', 'check -r nothing-here', {}, "Cannot find module 'nothing-here'"],
  ['a config that throws', 'check -c throws.cjs', {}, `no password (${folder}/throws.cjs:2)`],
  ['a config with no sources', 'check -c empty.cjs', {}, 'must export { sequelize, sources }'],
  ['no tables', 'check -c models.cjs', {}, 'Create them with: sequelize-rules migrate.'],
  ['a database that cannot be opened', 'check -c models.cjs', { SHOP_URL: `sqlite:${folder}` }, 'cannot be reached'],
])('%s ends with 2 and says why', async (_name, line, extraEnv, message) => {
  write('throws.cjs', `\nthrow new Error('no password');`);
  write('empty.cjs', 'module.exports = {};');
  const result = await run(line, { extraEnv });
  expect(result).toEqual({ code: 2, out: '', err: expect.stringContaining(message) });
  expect(result.err.trimEnd().split('\n')).toHaveLength(1);
});

test('--verbose adds the stack, and the connection is closed after a failure', async () => {
  write(
    'closing.cjs',
    `const config = (module.exports = require('./models.cjs'));
     config.sequelize.close = async () => console.log('closed');`,
  );
  expect((await run('check -c closing.cjs --verbose')).err).toMatch(/SELECT.*closed\nerror: .*\n\s+at /s);
});
