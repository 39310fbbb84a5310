import { Op } from 'sequelize';
import { clearRulesCache } from 'sequelize-rules';
import { rulesAdmin } from 'sequelize-rules/admin';
import request from 'supertest';
import { onEachDatabase } from '../support/databases';
import { clientOf, fieldIn } from './support/client';
import { GOLD, openShop, POLICY, rule, SILVER } from './support/shop';

const namesIn = ({ text }) => [...text.matchAll(/<strong>(.*?)<\/strong>/g)].map(([, name]) => name);

onEachDatabase((kind) => {
  let database;
  let shop;
  let client;
  let queries = 0;

  beforeAll(async () => {
    database = await kind.create();
    shop = await openShop({ sequelize: database.connect({ logging: () => queries++ }) });
    client = await clientOf(shop.app);
  });
  beforeEach(() => shop.Promotion.destroy({ where: {} }));
  afterAll(() => database.drop());

  const create = (...names) => shop.Promotion.bulkCreate(names.map((name) => ({ name })));

  test('a search takes its text literally, in any case, or as an id', async () => {
    const [, , , plain] = await create('100% off', "It's $1 a_b", 'back\\slash ?:x', 'Plain');
    await shop.Promotion.create({ name: 'Plain elsewhere', shopId: 2 });
    const search = async (text) => namesIn(await client.get(`/promotions?q=${encodeURIComponent(text)}`).expect(200));
    expect(await search('%')).toEqual(['100% off']);
    for (const text of ['_', "'s $1", '$']) expect(await search(text)).toEqual(["It's $1 a_b"]);
    for (const text of ['\\', '?:x']) expect(await search(text)).toEqual(['back\\slash ?:x']);
    expect(await search(' pLAIN\0')).toEqual(['Plain']);
    expect(await search(String(plain.id))).toContain('Plain');
  });

  test('a page of records costs the same queries however many it shows, and the next has the rest', async () => {
    const costOfPage = async () => {
      clearRulesCache(shop.sequelize);
      queries = 0;
      await client.get('/promotions').expect(200);
      return queries;
    };
    const names = Array.from({ length: 52 }, (_, i) => `P${100 + i}`);
    for (const { ruleSet } of await create(...names.slice(0, 2))) await ruleSet.set(GOLD);
    const few = await costOfPage();
    for (const { ruleSet } of (await create(...names.slice(2))).slice(0, 10)) await ruleSet.set(SILVER);
    expect(await costOfPage()).toBe(few);
    expect(few).toBeLessThanOrEqual(5);
    expect((await client.get('/promotions')).text).toContain('href="?page=2"');
    expect(namesIn(await client.get('/promotions?page=2'))).toEqual(['P150', 'P151']);
  });

  test("a source's label, search and order are its own, and its model's scope still holds", async () => {
    await create('a', 'b', 'hidden');
    const source = shop.Promotion.scope({ where: { [Op.and]: [{ name: { [Op.ne]: 'hidden' } }] } });
    const entry = { source, label: (record) => `Offer ${record.name}`, search: ['shopId'], order: [['name', 'DESC']] };
    shop.app.use('/own', rulesAdmin({ sources: [entry as never], authorize: () => true }).router);
    expect(namesIn(await request(shop.app).get('/own/promotions?q=1'))).toEqual(['Offer b', 'Offer a']);
  });

  test.each(['abc', '99999999999999999999', '1.5', '%00', '-'])('the id %s is not found', async (id) => {
    await client.get(`/promotions/${id}`).expect(404);
  });

  test("a draft's matches are counted within the target's where", async () => {
    const contacts = Array.from({ length: 30 }, (_, age) => ({ name: `c${age}`, age }));
    await shop.Contact.bulkCreate([{ name: 'c-elsewhere', age: 50, shopId: 2 }, ...contacts]);
    const matches = (definition) => client.post('/_/segments/-/matches', { definition });
    await matches(rule('age', 'greater_than', 17)).expect(200, {
      count: 12,
      examples: ['c18', 'c19', 'c20', 'c21', 'c22'],
    });
    await matches(rule('name', 'matches', '^c[12]9$')).expect(200, { count: 2, examples: ['c19', 'c29'] });
    await matches(rule('age', 'equals', 'old')).expect(422);
    await client.post('/_/promotions/-/matches', { definition: {} }).expect(404);
  });
});

describe('with one promotion', () => {
  let shop;
  let client;
  let ruleSet;
  beforeEach(async () => {
    shop = await openShop();
    ({ ruleSet } = await shop.Promotion.create({ name: 'Winter "sale"/x' }));
    await ruleSet.set(GOLD);
    client = await clientOf(shop.app);
  });
  afterEach(() => shop.sequelize.close());

  test('outdated rules are marked, and only new ones are refused', async () => {
    expect((await client.get('/promotions')).text).not.toContain('Outdated');
    await shop.sequelize.query("UPDATE rules_rules SET lhs_parameter_key = 'rank'");
    clearRulesCache(shop.sequelize);
    expect((await client.get('/promotions')).text).toContain('Outdated');
    expect((await client.get('/promotions/1')).text).toContain('There is no attribute &quot;rank&quot;');
    const definition = { all: [rule('rank', 'equals', 'gold'), rule('size', 'nil'), SILVER] };
    expect((await client.post('/_/promotions/1/review', { definition })).body).toMatchObject({
      sentence: 'customer tier is silver',
      outdated: [{ path: 'when.all[0].lhs' }],
      issues: [{ path: 'when.all[1].lhs' }],
    });
  });

  test.each([
    [5],
    ['a = ('],
    [[]],
    [{ when: 1 }],
    [{ outcomes: 1 }],
    [{ outcomes: [1, { set: 1, value: {} }] }],
    [{ strategy: {}, timeZone: 1 }],
  ])('the malformed draft %j gets issues, and no server error', async (definition) => {
    expect((await client.post('/_/promotions/1/review', { definition }).expect(200)).body.issues).not.toEqual([]);
    await client
      .post('/promotions/1/edit')
      .type('form')
      .send({ rules: JSON.stringify({ definition }), rules_token: client.token })
      .expect(422);
  });

  test('a download has a plain file name, and uploads as the same rules', async () => {
    const { text, headers } = await client.get('/promotions/1/download?format=yaml').buffer();
    expect(headers['content-disposition']).toMatch(/^attachment; filename="?promotions-winter-sale-x.yaml"?$/);
    await client
      .post('/_/promotions/1/upload', { name: 'a.yaml', content: btoa(text) })
      .expect(200, { definition: { when: GOLD } });
  });

  test('the history is paged, and each version is compared with the one before', async () => {
    for (let visits = 2; visits <= 22; visits++) await ruleSet.set(rule('visits', 'equals', visits));
    const first = (await client.get('/promotions/1/history')).text;
    expect(first).toContain('visits is 2 → visits is 3');
    expect(first).toContain('href="?before=3"');
    const second = (await client.get('/promotions/1/history?before=3')).text;
    expect(second).toContain('Added: customer tier is gold');
    expect(second).toContain('name="expectedVersion" value="22"');
  });

  test('a restore from a page that is out of date changes nothing', async () => {
    await ruleSet.set(SILVER);
    const fields = { version: 1, expectedVersion: 1, rules_token: client.token };
    expect((await client.post('/promotions/1/history').type('form').send(fields).expect(409)).text).toContain(
      'Nothing was restored',
    );
    expect((await ruleSet.get()).version).toBe(2);
  });

  test('a book with no fixed names opens a new one', async () => {
    await client.get('/book:shipping?open=by%20air').expect('Location', '/admin/rules/book%3Ashipping/by%20air');
  });

  test("a policy's target counts the rows that it permits, given the request's facts", async () => {
    await shop.Contact.bulkCreate([{ name: 'a' }, { name: 'b' }]);
    const facts = (req) => ({ subject: { role: req.query.role }, resource: { locked: false } });
    shop.app.use(
      '/own',
      rulesAdmin({
        sources: [{ source: shop.vehicles, target: { model: shop.Contact, facts } }],
        authorize: () => true,
      }).router,
    );
    const own = await clientOf(shop.app, '/own');
    const count = async (role, definition) =>
      (await own.post(`/_/book:vehicle/read/matches?role=${role}`, { definition }).expect(200)).body.count;
    expect([await count('manager', POLICY), await count('guest', POLICY), await count('manager', {})]).toEqual([
      2, 0, 0,
    ]);
  });

  describe('admin.save', () => {
    const post = (fields, id = '1') =>
      request(shop.app)
        .post(`/promotions/${id}/edit`)
        .type('form')
        .send({ rates: '{}', ...fields });

    test.each([
      [{}],
      [{ 'promotion[rules]': '' }],
      [{ 'promotion[rules]': 'null' }],
      [{ 'promotion[rules]': '{"expectedVersion":1}' }],
    ])('never takes %j for no rules', async (fields) => {
      await post(fields).expect('X-Error', 'INVALID_RULES');
      expect(await ruleSet.describe()).toBe('customer tier is gold');
    });

    test('gives back text that is no JSON just as it was typed', async () => {
      const typed = '{ "when": <b>half';
      expect(fieldIn((await post({ 'promotion[rules]': typed }).expect(422)).text, 'promotion[rules]')).toBe(typed);
    });

    test('a new record whose rules are refused is rolled back, and its form is still a new one', async () => {
      const { text } = await post({ 'promotion[rules]': JSON.stringify(rule('total', 'equals', 'x')) }, 'new').expect(
        422,
      );
      expect(text).toContain('/api/promotions/-');
      expect(await shop.Promotion.count()).toBe(1);
    });
  });
});
