import 'reflect-metadata';
import { DataTypes, literal, Model, Sequelize } from 'sequelize';
import { attachRules, configure, hasRules, migrate, Rule, ruleBook } from 'sequelize-rules';
import * as typescript from 'sequelize-typescript';
import { onEachDatabase, POSTGRES, SQLITE } from '../support/databases';
import { thrownBy } from '../support/errors';
import { defineModel, ORDER_ATTRIBUTES, over, refusedWith, useShop } from '../support/shop';

const attributes = ORDER_ATTRIBUTES;
const key = (type) => ({ type, primaryKey: true });

onEachDatabase((database) => {
  const shop = useShop(database, { define: { underscored: true, paranoid: true, defaultScope: { limit: 50 } } });

  test.each([
    ['INTEGER', { id: key(DataTypes.INTEGER) }, { id: '007' }, { id: 70 }, '7'],
    ['BIGINT', { id: key(DataTypes.BIGINT) }, { id: '9007199254740991' }, { id: 9007199254740990 }, '9007199254740991'],
    [
      'UUID',
      { id: key(DataTypes.UUID) },
      { id: 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11' },
      { id: 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a12' },
      'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
    ],
    ['text', { slug: key(DataTypes.STRING) }, { slug: `it's $1 \\ ? :x 😀` }, { slug: '' }, `it's $1 \\ ? :x 😀`],
    ['CHAR', { slug: key(DataTypes.CHAR(5)) }, { slug: 'ab' }, { slug: 'abc' }, 'ab'],
    ['DECIMAL', { rate: key(DataTypes.DECIMAL(6, 2)) }, { rate: 10.5 }, { rate: 100 }, '10.5'],
    ['DATE', { at: key(DataTypes.DATE) }, { at: new Date(1e12) }, { at: new Date(0) }, '2001-09-09T01:46:40.000Z'],
    [
      'composite',
      { shopId: key(DataTypes.INTEGER), name: key(DataTypes.STRING) },
      { shopId: 1, name: 'a","b' },
      { shopId: 2, name: 'a","b' },
      '["a\\",\\"b","1"]',
    ],
  ])('a %s key owns its rules', async (_name, columns, values, others, sourceId) => {
    const Order = await shop.model({ columns });
    const [order, other] = [
      await Order.create({ ...values, code: 'ruled' }),
      await Order.create({ ...others, code: 'bare' }),
    ];
    await order.ruleSet.set(over(5));
    expect(await shop.rowsOf(Order, 'rules_rule_sets')).toMatchObject([{ source_id: sourceId }]);
    const found = await Order.findOne({ where: { code: 'ruled' } });
    expect([await found.rulesPass({ total: 1 }), await other.rulesPass({ total: 1 })]).toEqual([false, true]);
    const codesFor = async (total, options = {}) =>
      (await Order.findByRules({ total }, options)).map(({ code }) => code);
    expect([await codesFor(1), await codesFor(9, { emptyRulesPass: false })]).toEqual([['bare'], ['ruled']]);
    expect(await codesFor(1, { where: literal('code <> $1'), bind: ['none'] })).toEqual(['bare']);
    await other.destroy({ force: true });
    expect(await shop.rowsOf(Order, 'rules_rules')).toHaveLength(1);
    await Order.destroy({ where: {}, force: true });
    expect(await shop.rowsOf(Order, 'rules_rules')).toEqual([]);
  });

  test('a BIGINT key past 2^53 is exact, or refused where the driver rounds it', async () => {
    const Order = await shop.model({ columns: { id: key(DataTypes.BIGINT) } });
    await (await Order.create({ id: '9007199254740993' })).ruleSet.set(over(5));
    const passes = (await Order.findOne()).rulesPass({ total: 1 });
    if (database === SQLITE) await refusedWith(passes, 'MISCONFIGURED', /rounded/);
    else expect(await passes).toBe(false);
  });

  test('an unsaved record has no rules, makes no query and refuses writes, until it is saved', async () => {
    const order = (await shop.model()).build({ id: 1 });
    const { ruleSet } = order;
    const queries = await shop.queriesOf(async () => {
      expect([await order.rulesPass(), await ruleSet.pass({}, { emptyRulesPass: false })]).toEqual([true, false]);
      expect([await ruleSet.rules(), await ruleSet.history(), (await ruleSet.get()).version]).toEqual([[], [], 0]);
      await refusedWith(ruleSet.set(over(1)), 'MISCONFIGURED', /Save it first/);
    });
    expect(queries).toEqual([]);
    await order.save();
    expect(await ruleSet.set(over(1))).toEqual({ version: 1 });
    const keyless = await order.constructor.findOne({ attributes: ['code'] });
    await refusedWith(keyless.rulesPass(), 'MISCONFIGURED', /without its primary key/);
  });

  test('facts may be async, or come from the record, and columns are no facts otherwise', async () => {
    const rules = { attributes: { ...attributes, code: {}, own: { from: async (order) => order.code } } };
    const order = await (await shop.model({ rules })).create({ code: 'A' });
    await order.ruleSet.set({
      all: [{ lhs: 'own', evaluator: 'equals', rhs: 'A' }, { lhs: 'code', evaluator: 'nil' }, over(1)],
    });
    expect(await order.rulesPass({ total: async () => 2 })).toBe(true);
    expect(await order.rulesPass({ total: 2, own: null })).toBe(false);
    const loaded = await order.ruleSet.load({ errorsAreFalse: false });
    expect(loaded.pass({ total: 2, own: 'A' })).toBe(true);
    expect(thrownBy(() => loaded.pass({ total: 'x', own: 'A' })).code).toBe('EVALUATION_FAILED');
    expect(loaded.pass({ total: 'x', own: 'A' }, { errorsAreFalse: true })).toBe(false);
    expect(thrownBy(() => loaded.pass({ total: 2 })).code).toBe('MISCONFIGURED');
    expect(new Rule({ ruleSet: order.ruleSet, ...over('x') }).validate()).toMatchObject([{ path: 'rhs' }]);
    await refusedWith(order.rulesPass({}, { timezone: 'UTC' }), 'MISCONFIGURED', /timeZone/);
    await refusedWith(order.ruleSet.set({}, { expectedVersion: '1' }), 'MISCONFIGURED');
  });

  test('a sequelize-typescript model has rules, hooks included', async () => {
    @typescript.Table({ tableName: 'decorated' })
    class Rule extends hasRules(typescript.Model, { attributes }) {
      @typescript.Column(DataTypes.STRING)
      declare code: string;
    }
    await refusedWith(Rule.findByRules({}), 'MISCONFIGURED', /addModels/);
    shop.scratch.connect({ models: [Rule] }, typescript.Sequelize);
    const record = await (await Rule.sync()).create({ code: 'A' });
    await record.ruleSet.set(over(1));
    expect(await record.rulesPass({ total: 1 })).toBe(false);
    expect(Object.keys(record.toJSON()).sort()).toEqual(['code', 'createdAt', 'id', 'updatedAt']);
    await record.destroy();
    expect(await shop.rowsOf(Rule, 'rules_rules')).toEqual([]);
  });

  test('a subclass, a repository and a model that is initialised again all keep their hooks', async () => {
    @typescript.Table({ tableName: 'stored' })
    class Stored extends hasRules(typescript.Model, { attributes }) {}
    const repositories = shop.scratch.connect({ models: [Stored], repositoryMode: true }, typescript.Sequelize);
    const Again = await shop.model();
    class Child extends Again {}
    const options = { sequelize: shop.sequelize, paranoid: false };
    Child.init({}, { ...options, tableName: 'child' });
    Again.init({}, { ...options, tableName: 'again' });
    for (const model of [repositories.getRepository(Stored), Child, Again]) {
      const record = await (await model.sync()).create();
      await record.ruleSet.set(over(1));
      expect([await shop.rowsOf(model, 'rules_rules'), await model.findByRules({ total: 1 })]).toMatchObject([
        [{}],
        [],
      ]);
      await record.destroy();
      expect(await shop.rowsOf(model, 'rules_rules')).toEqual([]);
    }
  });

  test('attachRules and hasRuleAttributes work on a model that is already defined', async () => {
    const Plain = await shop.sequelize.define('Plain', {}, { paranoid: false }).sync();
    expect(attachRules(Plain, { attributes: { tier: {} }, sourceType: 'Anything' })).toBe(Plain);
    const record = await Plain.create();
    await refusedWith(record.ruleSet.set(over(1)), 'INVALID_RULES');
    Plain.hasRuleAttributes({ total: { type: 'decimal' } });
    expect(Object.keys(Plain.ruleAttributes)).toEqual(['tier', 'total']);
    await record.ruleSet.set(over(1));
    expect(await record.rulesPass({ total: 2 })).toBe(true);
    expect(await shop.rowsOf({ tableName: 'Anything' }, 'rules_rules')).toHaveLength(1);
    await record.destroy();
    expect(await shop.rowsOf({ tableName: 'Anything' }, 'rules_rules')).toEqual([]);
  });

  test.each([undefined, 'Chosen'])(
    'the same id in two schemas has two rule sets, with the sourceType %s',
    async (sourceType) => {
      const Order = await shop.model({ rules: { sourceType } });
      const schema = `north${sourceType ?? ''}`.toLowerCase();
      if (database === POSTGRES) await shop.sequelize.createSchema(schema);
      const North = Order.schema(schema);
      await shop.sequelize.getQueryInterface().createTable(North.getTableName(), North.tableAttributes);
      const [plain, north] = [await Order.create({ id: 1 }), await North.create({ id: 1 })];
      await north.ruleSet.set(over(1));
      expect([await plain.rulesPass(), await (await North.unscoped().findByPk(1)).rulesPass()]).toEqual([true, false]);
      expect(
        await shop.rowsOf({ tableName: `${schema}.${sourceType ?? Order.tableName}` }, 'rules_rules'),
      ).toHaveLength(1);
    },
  );

  test("the application's sync and model registry never meet our tables", async () => {
    const sequelize = shop.scratch.connect();
    const order = await (await defineModel(sequelize).sync()).create();
    await order.ruleSet.set(over(1));
    await sequelize.sync({ alter: true });
    expect(Object.keys(sequelize.models)).toHaveLength(1);
    expect(await order.ruleSet.rules()).toHaveLength(1);
  });

  describe('a rule book', () => {
    test("keeps each name's and tenant's rules apart, byte for byte", async () => {
      const book = ruleBook(shop.sequelize, 'apart', { attributes });
      const entries = [['a'], ['A'], ['a '], ['á'], ['["7","a"]'], ['a', 7], ['a', '7 '], ['b', '7'], ['a', '7","a']];
      const setOf = ([name, tenant]) => book.ruleSet(name, tenant === undefined ? {} : { tenant });
      for (const [i, entry] of entries.entries()) await setOf(entry).set(over(i));
      for (const [i, entry] of entries.entries()) expect((await setOf(entry).get()).definition.when).toEqual(over(i));
      expect((await setOf(['a', 7n]).get()).definition.when).toEqual(over(5));
      expect((await setOf(['a', 8]).get()).version).toBe(0);
      await setOf(['A']).clear();
      expect(await book.names()).toEqual(['["7","a"]', 'a', 'a ', 'á']);
      expect(await book.names({ tenant: 7 })).toEqual(['a', 'b']);
    });

    test('answers policies, and refuses a lost tenant or an unknown name', async () => {
      const book = ruleBook(shop.sequelize, 'vehicle', { attributes, uses: ['authorize'], names: ['read', 'update'] });
      const update = book.ruleSet('update', { tenant: 1 });
      await refusedWith(update.assertAuthorized({ total: 5 }), 'NOT_AUTHORIZED');
      await update.set({ outcomes: [{ name: 'rich', when: over(1), effect: 'permit' }] });
      expect(await update.assertAuthorized({ total: 5 })).toEqual({
        allowed: true,
        decision: 'permit',
        decidedBy: 'rich',
      });
      await refusedWith(update.pass({ total: 5 }), 'MISCONFIGURED');
      for (const which of [
        { tenant: null },
        { tenant: undefined },
        { tenant: '' },
        { tenant: 1.5 },
        { tenantId: 1 },
        1,
      ]) {
        expect(thrownBy(() => book.ruleSet('read', which)).code).toBe('MISCONFIGURED');
      }
      await refusedWith(book.names({ tenant: null }), 'MISCONFIGURED');
      expect(thrownBy(() => book.ruleSet('updat')).message).toMatch(/Did you mean "update"/);
      const long = book.ruleSet('read', { tenant: 'x'.repeat(600) });
      await refusedWith(long.set({}), 'MISCONFIGURED', /512/);
      expect((await long.authorize()).allowed).toBe(false);
    });
  });

  test('the schema setting moves our tables, and nothing else', async () => {
    const schema = 'our $rules';
    const restore = configure({ schema });
    try {
      const order = await shop.order();
      await refusedWith(
        order.rulesPass(),
        'MISCONFIGURED',
        /migrate\(sequelize, \{ schema: "our \$rules" \}\).*setting schema/,
      );
      await migrate(shop.sequelize);
      await order.ruleSet.set(over(1));
      await order.ruleSet.set(over(2));
      expect([await order.rulesPass(), await order.constructor.findByRules({}, { schema })]).toEqual([false, []]);
      expect(await shop.rowsOf(order.constructor, 'rules_rule_sets')).toEqual([]);
    } finally {
      restore();
    }
  });
});

describe('a wrong declaration is refused at once', () => {
  const sequelize = new Sequelize({ dialect: 'sqlite' });
  test.each([
    [() => defineModel(sequelize, { columns: { ruleSet: DataTypes.STRING } }), /column named "ruleSet"/],
    [
      () => attachRules(sequelize.define('a', { rulesPass: DataTypes.STRING }), { attributes }),
      /column named "rulesPass"/,
    ],
    [() => attachRules(defineModel(sequelize), { attributes }), /hasRuleAttributes/],
    [() => hasRules({}, { attributes }), /Model/],
    [() => hasRules(Model, { atributes: {} }), /Did you mean "attributes"/],
    [() => hasRules(Model, { attributes, sourceType: 'book:x' }), /book:/],
    [() => hasRules(Model), /Options must be an object/],
    [() => ruleBook(undefined, 'x', { attributes }), /Sequelize instance/],
  ])('%#', (declare, message) => {
    expect(thrownBy(declare)).toMatchObject({ code: 'MISCONFIGURED', message: expect.stringMatching(message) });
  });
});
