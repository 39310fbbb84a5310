import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { exportRules, importRules, ruleBook } from 'sequelize-rules';
import { SQLITE_MEMORY } from '../../support/databases';
import { ORDER_ATTRIBUTES, over, refusedWith, useShop } from '../../support/shop';

const shop = useShop(SQLITE_MEMORY);
const newBook = (name) => ruleBook(shop.sequelize, name, { attributes: ORDER_ATTRIBUTES });
const root = mkdtempSync(path.join(tmpdir(), 'rules-files-'));
afterAll(() => rmSync(root, { recursive: true }));

function folderOf(files) {
  const folder = mkdtempSync(path.join(root, 'folder-'));
  for (const [name, text] of Object.entries<string | Buffer>(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

describe('one rule set', () => {
  const text = JSON.stringify(over(5));

  test.each([
    ['text', () => text],
    ['bytes', () => Buffer.from(text, 'utf16le')],
    ['a formula', () => 'total > 5'],
    ['a named file', () => ({ name: 'a.json', text })],
    ['texts by name', () => ({ 'a.json': text })],
    ['a path', () => ({ path: path.join(folderOf({ 'a.txt': text }), 'a.txt') })],
    ['a URL', () => ({ path: pathToFileURL(folderOf({ 'a.json': text })) })],
    ["another record's export", async () => exportRules((await shop.order(over(5))).constructor)],
  ])('takes %s', async (_name, input) => {
    const order = await shop.order();
    const result = await importRules(order.ruleSet, await input());
    expect(result.ruleSets).toMatchObject([{ record: { id: '1' }, version: 1 }]);
    expect([await order.rulesPass({ total: 5 }), await order.rulesPass({ total: 6 })]).toEqual([false, true]);
  });

  test('is exported as a bare definition', async () => {
    expect(JSON.parse(await exportRules((await shop.order(over(5))).ruleSet))).toEqual({ when: over(5) });
  });

  test('expectedVersion guards it', async () => {
    const { ruleSet } = await shop.order(over(1));
    await refusedWith(importRules(ruleSet, text, { expectedVersion: 0, dryRun: true }), 'VERSION_CONFLICT');
    expect((await importRules(ruleSet, text, { expectedVersion: 1 })).ruleSets[0].version).toBe(2);
  });

  test.each([
    ['a misspelt option', text, { dryrun: true }, 'MISCONFIGURED', /Did you mean "dryRun"/],
    ['dryRun as text', text, { dryRun: 'true' }, 'MISCONFIGURED', /true or false/],
    ['an unknown format', text, { format: 'xml' }, 'MISCONFIGURED', /"xml"/],
    ['a path as text', './rules/a.json', {}, 'MISCONFIGURED', /Pass { path }/],
    ['a definition as an object', over(5), {}, 'MISCONFIGURED', /takes text/],
    ['a missing path', { path: path.join(root, 'none') }, {}, 'NOT_FOUND', /no file or folder/],
    ['two rule sets', [text, text], {}, 'INVALID_RULES', /Keep one/],
    ['an empty file', '', {}, 'INVALID_RULES', /empty/],
  ])('refuses %s', async (_name, input, options, code, message) => {
    const { ruleSet } = await shop.order(over(1));
    await refusedWith(importRules(ruleSet, input as never, options as never), code, message);
    expect((await ruleSet.get()).version).toBe(1);
  });

  test('a model needs an address, and an unsaved record takes nothing', async () => {
    const Order = await shop.model();
    await refusedWith(importRules(Order, text), 'INVALID_RULES', /record.ruleSet/);
    await refusedWith(importRules(Order.build().ruleSet, text), 'MISCONFIGURED', /not saved/);
  });
});

describe('a folder', () => {
  test('is read with its subfolders, but not its hidden or other files', async () => {
    const book = newBook('folder');
    const folder = folderOf({ 'a.json': '"total > 1"', 'in/b.YML': 'total > 2', '._a.json': '\0', 'README.md': '#' });
    await importRules(book, { path: folder }, { format: 'json' });
    expect(await book.names()).toEqual(['a']);
    await importRules(book, { path: folder });
    expect(await book.names()).toEqual(['a', 'b']);
    await refusedWith(importRules(book, { path: folder }, { format: 'gherkin' }), 'NOT_FOUND', /no gherkin files/);
  });

  test('is refused with the faults of all its files', async () => {
    const book = newBook('faults');
    const huge = Buffer.alloc(17 * 2 ** 20, ' ');
    const folder = folderOf({ 'a.json': '{\n"when": }', 'b.yml': 'total > 1', 'c.yml': '\n\nwen: 1', 'd.json': huge });
    const { issues } = await importRules(book, { path: folder }).catch((error) => error);
    const places = issues.map(({ file, line }) => `${path.basename(file)}:${line}`);
    expect(places.sort()).toEqual(['a.json:2', 'c.yml:3', 'd.json:1']);
    expect(await book.names()).toEqual([]);
  });

  test('has a limit on its size, and holds one source', async () => {
    const book = newBook('limits');
    const padded = `{}${' '.repeat(13 * 2 ** 20)}`;
    const files = [...'abcde'].map((name) => ({ name: `${name}.json`, text: padded }));
    await refusedWith(importRules(book, files), 'INVALID_RULES', /e.json.*over 64 MB/);
    const from = (source) => `source: ${source}\nruleSets: [{ name: ${source}, definition: {} }]`;
    await refusedWith(importRules(book, [from('a'), from('b')]), 'INVALID_RULES', /one source/);
  });

  test('split gives each rule set a safe name of its own, and imports again', async () => {
    const [book, copy] = [newBook('split'), newBook('copy')];
    const names = [
      'Read',
      'read',
      '../../up',
      '/etc/x',
      'a\\b',
      '.',
      '-rf',
      'CON',
      'a.7',
      '\x1b[2J',
      '東京',
      'x'.repeat(400),
    ];
    for (const [i, name] of names.entries()) await book.ruleSet(name).set(over(i));
    await book.ruleSet('a', { tenant: 7 }).set(over(99));
    const files = await exportRules(book, { format: 'yaml', split: true });

    expect(files.map(({ name }) => name)).toEqual(expect.arrayContaining(['Read.yaml', 'a.7.yaml', '東京.yaml']));
    expect(new Set(files.map(({ name }) => name.toLowerCase())).size).toBe(names.length + 1);
    for (const { name } of files) expect(name).toMatch(/^(?!CON\.)[\p{L}\p{N}_][\p{L}\p{N}_.+-]{0,80}$/u);
    await importRules(copy, { path: folderOf(Object.fromEntries(files.map(({ name, text }) => [name, text]))) });
    expect(JSON.parse(await exportRules(copy)).ruleSets).toEqual(JSON.parse(await exportRules(book)).ruleSets);
  });
});
