import { exportRules, importRules, ruleBook } from 'sequelize-rules';
import { onEachDatabase } from '../../support/databases';
import { ORDER_ATTRIBUTES, over, refusedWith, useShop } from '../../support/shop';

const FEATURE = `Feature: Gift Wrap Rule
  Scenario: Gold
    When the "tier" is "gold"
    Then this is a gift wrap`;

const ruleur = (name, key, value, set) => `name: ${name}
no_loop: true
conditions: { type: pred, op: eq, left: { type: ref, root: ${key} }, right: ${value} }
actions: { set: { ${set} } }`;

let bookCount = 0;

onEachDatabase((database) => {
  const shop = useShop(database);
  const newBook = (options = {}) =>
    ruleBook(shop.sequelize, `desk${bookCount++}`, {
      attributes: ORDER_ATTRIBUTES,
      uses: ['decide', 'run'],
      ...options,
    });
  const contentsOf = async (book, options = {}) =>
    JSON.parse(await exportRules(book, options)).ruleSets.map(({ name, tenant, definition }) =>
      [name, tenant, definition.when?.rhs].join('/'),
    );

  async function stocked() {
    const book = newBook();
    await book.ruleSet('read').set(over(1));
    await book.ruleSet('read', { tenant: 7 }).set(over(2));
    await book.ruleSet('[odd', { tenant: '007' }).set(over(3));
    return book;
  }

  test.each(['json', 'yaml'])('a book moves whole in %s, each tenant apart', async (format) => {
    const [book, copy] = [await stocked(), newBook()];
    const text = await exportRules(book, { format });
    expect((await importRules(book, text)).changed).toBe(false);
    await importRules(copy, text);
    expect(await contentsOf(copy)).toEqual(['[odd/007/3', 'read//1', 'read/7/2']);
  });

  test('name and tenant choose what is exported, and where it is imported', async () => {
    const book = await stocked();
    expect(await contentsOf(book, { name: 'read' })).toEqual(['read//1', 'read/7/2']);
    await importRules(book, await exportRules(book, { tenant: 7 }), { tenant: 8, name: 'update' });
    expect(await contentsOf(book, { tenant: '8' })).toEqual(['update/8/2']);
    await refusedWith(importRules(book, await exportRules(book), { tenant: 9 }), 'INVALID_RULES', /one tenant/);
  });

  test('a lost tenant never reaches the shared rules', async () => {
    const book = await stocked();
    await refusedWith(exportRules(book, { tenant: undefined }), 'MISCONFIGURED', /tenant/);
    await refusedWith(importRules(book, '{}', { name: 'read', tenant: null }), 'MISCONFIGURED', /tenant/);
    await refusedWith(importRules(book, 'ruleSets: [{ name: read, tenant: "", definition: {} }]'), 'INVALID_RULES');
    await refusedWith(importRules(book.ruleSet('read'), '{}', { tenant: 7 }), 'MISCONFIGURED', /for a rule book/);
    expect(await contentsOf(book)).toContain('read//1');
  });

  test('a file with no address takes its own name', async () => {
    const book = newBook();
    const files = [FEATURE, ruleur('upgrade', 'total', 5, 'tier: gold'), { name: 'a/big.yml', text: 'total > 5' }];
    await importRules(book, files, { tenant: 7 });
    expect(await book.names({ tenant: 7 })).toEqual(['big', 'gift_wrap', 'upgrade']);
    expect(await book.ruleSet('gift_wrap', { tenant: 7 }).decide({ tier: 'gold' })).toBe(true);
    await refusedWith(importRules(book, 'total > 5'), 'INVALID_RULES', /option name/);
  });

  test("Ruleur's files are one rule set", async () => {
    const book = newBook();
    const files = [ruleur('greet', 'tier', 'gold', 'tags: [vip]'), ruleur('upgrade', 'total', 5, 'tier: gold')];
    await importRules(book, files, { format: 'ruleur', name: 'chain' });
    expect((await book.ruleSet('chain').run({ total: 5 })).fired).toEqual(['upgrade', 'greet']);
    await refusedWith(importRules(book, [...files, 'name: odd'], { format: 'ruleur', name: 'other' }), 'INVALID_RULES');
    expect(await book.names()).toEqual(['chain']);
  });

  test('declared names are kept to', async () => {
    const book = newBook({ names: ['wrap'] });
    await refusedWith(importRules(book, FEATURE), 'NOT_FOUND', /no rule set "gift_wrap"/);
    await importRules(book, JSON.stringify(over(4)));
    expect(await contentsOf(book)).toEqual(['wrap//4']);
  });
});
