import { DataTypes, literal, Op } from 'sequelize';
import { rule } from '../../support/asking';
import { onEachDatabase } from '../../support/databases';
import { useShop } from '../../support/shop';
import { collect, found, saved, target } from './targets';

const { STRING, INTEGER, BIGINT, DATE, ENUM } = DataTypes;
const ATTRIBUTES = { name: {} };
const key = (type) => ({ type, primaryKey: true });

describe.each([
  ['in SQL', rule('name', 'not_equals', 'no')],
  ['in memory', rule('name', 'not_matches', '^no$')],
])('%s', (_, condition) =>
  onEachDatabase((database) => {
    const shop = useShop(database);
    let ruleSet;
    beforeAll(async () => {
      ruleSet = await saved(shop, ATTRIBUTES, condition);
    });
    const names = async (model, batchSize) =>
      (await collect(ruleSet.findEach(model, { batchSize }))).map((row) => row.name).join('');
    const named = (list) => list.map((name) => ({ name }));

    test('a batch is loaded only when it is needed', async () => {
      const Row = await target(shop, { name: STRING }, named([...'abcdefg']));
      const sizes = [];
      Row.afterFind((rows) => void sizes.push(rows.length));
      for await (const row of ruleSet.findEach(Row, { batchSize: 3 })) if (row.name === 'd') break;
      expect(sizes).toEqual([3, 3]);
    });

    test('changing the rows on the way skips none', async () => {
      const Row = await target(shop, { name: STRING }, named([...'abcde']));
      for await (const row of ruleSet.findEach(Row, { batchSize: 2 }))
        await (row.id % 2 ? row.destroy() : row.update({ name: 'no' }));
      expect((await Row.findAll()).map(({ name }) => name)).toEqual(['no', 'no']);
    });

    test("a where narrows the scope, and the scope's order and limit do not upset the batches", async () => {
      const defaultScope = {
        where: { shopId: 1, [Op.and]: [{ id: { [Op.ne]: 1 } }] },
        order: [['name', 'DESC']],
        limit: 2,
      };
      const rows = [...'abcdef'].map((name, i) => ({ name, shopId: i < 5 ? 1 : 2 }));
      const Row = await target(shop, { name: STRING, shopId: INTEGER }, rows, { defaultScope, paranoid: true });
      await Row.destroy({ where: { id: 3 } });
      const ids = (where) => found(ruleSet, Row, { where, batchSize: 1 });
      expect(await ids(undefined)).toEqual([2, 4, 5]);
      expect(await ids({ shopId: 2 })).toEqual([]);
      expect(await ids({ [Op.and]: [{ id: [1, 2] }] })).toEqual([2]);
      expect(await ids(literal('id = 4 OR id = 6'))).toEqual([4]);
      expect(await found(ruleSet, Row.unscoped())).toEqual([1, 2, 4, 5, 6]);
    });

    test.each([[['secret']], [{ exclude: ['name', 'id'] }]])(
      'a scope that selects %j hides nothing from the rules',
      async (attributes) => {
        const Row = await target(shop, { name: STRING, secret: STRING }, named(['a', 'no', 'b']), {
          defaultScope: { attributes },
        });
        expect(await found(ruleSet, Row, { batchSize: 1 })).toEqual([1, 3]);
        expect(await names(Row, 1)).toBe('');
      },
    );

    test('pages by a composite key', async () => {
      const rows = [
        ['z', 'x', 'a'],
        ['z', 'y', 'b'],
        ['a', 'w', 'no'],
        ['a', 'x', 'c'],
        ['m', 'a', 'd'],
      ];
      const columns = { sizeCode: key(ENUM('z', 'a', 'm')), partCode: key(STRING), name: STRING };
      const Row = await target(
        shop,
        columns,
        rows.map(([sizeCode, partCode, name]) => ({ sizeCode, partCode, name })),
      );
      for (const size of [1, 2, 5]) expect([...(await names(Row, size))].sort().join('')).toBe('abcd');
    });

    test('pages by keys that JavaScript would round', async () => {
      const Big = await target(
        shop,
        { id: key(BIGINT), name: STRING },
        [...'abc'].map((name, i) => ({ id: `900719925474099${3 + i}`, name })),
      );
      expect(await names(Big, 1)).toBe('abc');
      const Timed = await target(shop, { at: key(DATE(6)), name: STRING }, [], { timestamps: false });
      const values = [...'abc'].map((name, i) => `('2026-01-01 00:00:00.00010${i}', '${name}')`);
      await shop.sequelize.query(`INSERT INTO ${Timed.tableName} VALUES ${values}`);
      expect(await names(Timed, 1)).toBe('abc');
      expect(Object.keys((await ruleSet.findEach(Timed).next()).value.toJSON())).toEqual(['at', 'name']);
    });

    test('pages a model with no key', async () => {
      const Row = await target(shop, { name: STRING }, named(['b', 'no', 'a', 'a']));
      Row.removeAttribute('id');
      expect(await names(Row, 2)).toBe('aab');
    });
  }),
);
