import fc from 'fast-check';
import { DataTypes } from 'sequelize';
import { exportRules, importRules, migrate } from 'sequelize-rules';
import { ATTRIBUTES, definitions, runs } from '../../support/arbitraries';
import { onEachDatabase } from '../../support/databases';
import { defineModel, over, refusedWith, useShop } from '../../support/shop';

const entry = (code, definition) => ({ record: { code }, definition });
const bundle = (...ruleSets) => JSON.stringify({ ruleSets }, null, 2);
const stateOf = async (record) => {
  const { definition, version } = await record.ruleSet.get();
  return [definition.when?.rhs, version];
};

onEachDatabase((database) => {
  const shop = useShop(database);

  /** A record for each code, whose rules are `total > amount`. */
  async function stocked(amounts, options = {}) {
    const Order = await shop.model(options);
    const records = [];
    for (const [code, amount] of Object.entries(amounts)) {
      records.push(await Order.create({ code }));
      if (amount !== null) await records.at(-1).ruleSet.set(over(amount));
    }
    return [Order, ...records];
  }

  test.each(['json', 'yaml'])('%s moves rules to a database where the ids differ', async (format) => {
    const codes = ['007', 'NO', `it's $1 ? :x \\ "é😀"`];
    const [Staging] = await stocked({ [codes[0]]: 1, [codes[1]]: 2, [codes[2]]: 3, bare: null });
    const text = await exportRules(Staging, { key: ['code'], format });

    const scratch = await database.create();
    try {
      const sequelize = scratch.connect();
      await migrate(sequelize);
      const Live = await defineModel(sequelize, { tableName: Staging.tableName }).sync();
      const other = await Live.create({ code: 'other' });
      await other.ruleSet.set(over(9));
      const records = [];
      for (const code of codes.toReversed()) records.unshift(await Live.create({ code }));

      await importRules(Live, text, { by: 'deploy', note: 'release' });
      expect(await Promise.all([...records, other].map(stateOf))).toEqual(['1', '2', '3', '9'].map((rhs) => [rhs, 1]));
      expect(await records[0].ruleSet.history()).toMatchObject([{ by: 'deploy', note: 'release' }]);
      await other.destroy();
      expect(await exportRules(Live, { key: 'code', format })).toBe(text);
    } finally {
      await scratch.drop();
    }
  });

  test('importing what was exported changes nothing, and a copy is the same', async () => {
    const rules = { attributes: ATTRIBUTES, uses: ['decide', 'run', 'authorize'] };
    const [Order, first, second] = await stocked({ a: null, b: null }, { rules });
    const property = fc.asyncProperty(definitions(), fc.constantFrom('json', 'yaml'), async (definition, format) => {
      await first.ruleSet.set(definition);
      expect((await importRules(Order, await exportRules(Order, { format }))).changed).toBe(false);
      await importRules(second.ruleSet, await exportRules(first.ruleSet, { format }));
      expect((await second.ruleSet.get()).definition).toEqual((await first.ruleSet.get()).definition);
    });
    await fc.assert(property, runs(15));
  });

  test.each(['json', 'yaml'])('outdated and renamed rules survive a round trip in %s', async (format) => {
    const before = { attributes: { gone: {}, old: {}, size: {} }, outcome: { type: 'decimal' } };
    const order = await shop.order(undefined, { rules: before });
    const all = ['gone', 'old', 'size'].map((lhs) => ({ lhs, evaluator: 'equals', rhs: '1,000' }));
    await order.ruleSet.set({ when: { all }, outcomes: [{ value: 1.5 }] });
    const attributes = { fresh: { aliases: ['old'] }, size: { type: 'decimal' } };
    const later = await shop.redeclared(order, { attributes, outcome: { type: 'integer' } });

    const text = await exportRules(later.constructor, { format });
    expect(text).toContain('fresh');
    expect(await importRules(later.constructor, text)).toMatchObject({ changed: false, ruleSets: [{ version: 1 }] });
    await refusedWith(importRules(later.constructor, text.replace('gone', 'lost')), 'INVALID_RULES', /"lost"/);
  });

  test('a dry run gives the changes and writes nothing', async () => {
    const [Order, a, b] = await stocked({ a: 1, b: 2 });
    const text = bundle(entry('a', over(5)), entry('b', over(2)));
    const sentence = 'Changed: total is more than 1 → total is more than 5';
    const ruleSets = [
      { source: Order.tableName, record: { code: 'a' }, version: 1, changed: true, changes: [{ sentence }] },
      { record: { code: 'b' }, version: 1, changed: false, changes: [] },
    ];
    expect(await importRules(Order, text, { dryRun: true })).toMatchObject({ dryRun: true, changed: true, ruleSets });
    expect(await stateOf(a)).toEqual(['1', 1]);

    ruleSets[0].version = 2;
    expect(await importRules(Order, text)).toMatchObject({ dryRun: false, changed: true, ruleSets });
    expect([await stateOf(a), await stateOf(b)]).toEqual([
      ['5', 2],
      ['2', 1],
    ]);
  });

  test.each([
    ['an unknown key', entry('nope', over(1)), 'NOT_FOUND', /line 13: There is no \w+ with code "nope"/],
    ['a key in other letter case', entry('B', over(1)), 'NOT_FOUND', /code "B"/],
    ['a key with a space after it', entry('b ', over(1)), 'NOT_FOUND', /code "b "/],
    ['an id that is no number', { record: { id: 'abc' }, definition: {} }, 'NOT_FOUND', /id "abc"/],
    ['an ambiguous key', entry('twin', over(1)), 'INVALID_RULES', /ambiguous: 2/],
    ['an unknown column', { record: { cod: 'b' }, definition: {} }, 'INVALID_RULES', /Did you mean "code"/],
    ['a record named twice', { record: { id: 1 }, definition: {} }, 'INVALID_RULES', /line 3 both go to/],
    ['invalid rules', entry('b', over('lots')), 'INVALID_RULES', /line 20: when.rhs: "lots"/],
    ["a book's rule set", { name: 'b', definition: {} }, 'INVALID_RULES', /is a model/],
  ])('%s refuses the whole import', async (_name, bad, code, message) => {
    const [Order, a] = await stocked({ a: 1, b: null, twin: null });
    await Order.create({ code: 'twin' });
    await refusedWith(importRules(Order, bundle(entry('a', over(5)), bad)), code, message);
    expect(await stateOf(a)).toEqual(['1', 1]);
  });

  test("an import joins the caller's transaction", async () => {
    const [Order, a] = await stocked({ a: 1 });
    const transaction = await shop.sequelize.transaction();
    await Order.create({ code: 'new' }, { transaction });
    await importRules(Order, bundle(entry('a', over(5)), entry('new', over(6))), { transaction });
    const { ruleSets } = JSON.parse(await exportRules(Order, { key: 'code', transaction }));
    await transaction.rollback();
    expect(ruleSets.map(({ definition }) => definition.when.rhs)).toEqual(['5', '6']);
    expect(await stateOf(a)).toEqual(['1', 1]);
  });

  test('a key may be several columns, of any type', async () => {
    const values = {
      uuid: 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
      shopId: 7,
      kind: 'b',
      day: '2026-01-05',
      live: false,
      at: new Date('2026-01-05T09:00:00Z'),
    };
    const { UUID, INTEGER, ENUM, DATEONLY, BOOLEAN, DATE } = DataTypes;
    const columns = { uuid: UUID, shopId: INTEGER, kind: ENUM('a', 'b'), day: DATEONLY, live: BOOLEAN, at: DATE };
    const Order = await shop.model({ columns, underscored: true });
    await Order.create({ ...values, shopId: 8 });
    const order = await Order.create(values);
    await order.ruleSet.set(over(1));
    const text = await exportRules(Order, { key: Object.keys(values), format: 'yaml' });
    await order.ruleSet.clear();
    await importRules(Order, text.replace('"7"', '007'));
    expect(await stateOf(order)).toEqual(['1', 3]);
    await refusedWith(importRules(Order, text.replace('kind: b', 'kind: c')), 'NOT_FOUND');
  });

  test('a cleared set is exported, and a deleted record is not', async () => {
    const [Order, cleared, soft, hard] = await stocked({ cleared: 1, soft: 2, hard: 3 }, { paranoid: true });
    await cleared.ruleSet.clear();
    await soft.destroy();
    await hard.destroy({ force: true });
    expect(JSON.parse(await exportRules(Order, { key: 'code' })).ruleSets).toEqual([entry('cleared', {})]);

    const successor = await Order.create({ code: 'soft' });
    await importRules(Order, bundle(entry('soft', over(5))));
    expect(await stateOf(successor)).toEqual(['5', 1]);
  });

  test('the default scope hides nothing, and a chosen scope does', async () => {
    const [Order] = await stocked({ a: 1, b: 2 }, { defaultScope: { where: { code: 'a' } } });
    const text = await exportRules(Order, { key: 'code' });
    expect((await importRules(Order, text)).ruleSets).toHaveLength(2);
    const OnlyB = Order.scope({ where: { code: 'b' } });
    expect(JSON.parse(await exportRules(OnlyB, { key: 'code' })).ruleSets).toEqual([entry('b', { when: over(2) })]);
    await refusedWith(importRules(OnlyB, text), 'NOT_FOUND', /code "a"/);
  });

  test('an export refuses a key that does not name each record', async () => {
    const [Order, , b] = await stocked({ a: 1, b: 2 });
    await b.update({ code: 'a' });
    await refusedWith(exportRules(Order, { key: 'code' }), 'MISCONFIGURED', /ambiguous/);
    await b.update({ code: null });
    await refusedWith(exportRules(Order, { key: 'code' }), 'MISCONFIGURED', /"2" has rules, but no value in "code"/);
    await refusedWith(exportRules(Order, { key: 'cod' }), 'MISCONFIGURED', /Did you mean "code"/);
  });

  test("a record's own choices are checked", async () => {
    const [Order] = await stocked({ a: null }, { rules: { attributes: { tier: { values: ({ code }) => [code] } } } });
    const tierIs = (rhs) => bundle(entry('a', { lhs: 'tier', evaluator: 'equals', rhs }));
    await refusedWith(importRules(Order, tierIs('b'), { dryRun: true }), 'INVALID_RULES', /line 10/);
    expect((await importRules(Order, tierIs('a'))).changed).toBe(true);
  });

  test('more sets than a page take a handful of queries to export and to check', async () => {
    const Order = await shop.model();
    const codes = Array.from({ length: 520 }, (_, i) => `c${1000 + i}`);
    await Order.bulkCreate(codes.map((code) => ({ code })));
    const ruleSets = codes.map((code, i) => entry(code, { when: over(i) }));
    await importRules(Order, bundle(...ruleSets));
    const queries = await shop.queriesOf(async () => {
      const text = await exportRules(Order, { key: 'code' });
      expect(JSON.parse(text).ruleSets).toEqual(ruleSets);
      expect((await importRules(Order, text)).changed).toBe(false);
    });
    expect(queries.length).toBeLessThan(25);
  });
});
