import request from 'supertest';
import { clientOf } from './support/client';
import { GOLD, openShop, rule } from './support/shop';

// What the pages say to staff.

const wordsOf = ({ text }) => text.replace(/<[^>]+>/g, ' ').replace(/ +/g, ' ');

let shop;
const open = async (options = {}) => {
  shop = await openShop({ options });
  return (path) => request(shop.app).get(`/admin/rules${path}`);
};
afterEach(() => shop.sequelize.close());

test("the overview names each value, and puts a parent's after its children's", async () => {
  const get = await open();
  const inner = { name: 'Large', when: rule('total', 'greater_than', '100'), value: 0 };
  await shop.fees
    .ruleSet('card', { tenant: 1 })
    .set({ outcomes: [{ when: GOLD, value: 4, outcomes: [inner] }, { value: 9 }] });
  expect(wordsOf(await get('/book:fees/card'))).toMatch(
    /gold 1\.1 Large .* Then Fee in euros 0 Otherwise Fee in euros 4 Otherwise Fee in euros 9/,
  );
});

test.each([
  ['fees/card', { when: GOLD, fallback: 'lots' }],
  ['fees/card', { when: GOLD, outcomes: [{ value: 'lots' }] }],
  ['fees/card', { when: GOLD, outcomes: [{ outcomes: [{ value: { formula: 'lots +' } }] }] }],
  ['shipping/air', { when: GOLD, outcomes: [{ value: { price: 'lots' } }], fallback: { price: 'lots' } }],
  ['loyalty/points', { when: GOLD, outcomes: [{ set: { visits: 'lots', '': null }, actions: [{ name: 'lots' }] }] }],
])('the sentence for %s leaves out what is wrong in %j', async (path, definition) => {
  await open();
  const { body } = await (await clientOf(shop.app)).post(`/_/book:${path}/review`, { definition }).expect(200);
  expect(body.sentence).toBe('customer tier is gold');
});

test('a declared name is made readable, and a typed one stays as typed', async () => {
  const get = await open();
  expect((await get('/book:vehicle/update')).text).toContain('<h1>Update</h1>');
  expect((await get('/book:shipping/eu-2_b')).text).toContain('<h1>eu-2_b</h1>');
});

describe('the way back', () => {
  test.each([
    ['', 200],
    ['/book:vehicle/read/edit', 200],
    ['/promotions/9', 404],
    ['?stranger', 403],
  ])('is on the page at "%s"', async (path, status) => {
    const backTo = () => ({ url: '/shop?a&b', title: '<Shop>' });
    const get = await open({ backTo, authorize: (req) => !req.url.includes('stranger') });
    expect((await get(path).expect(status)).text).toMatch(/href="\/shop\?a&amp;b">.*?&lt;Shop><\/a>/);
  });

  test('costs only the link when it fails', async () => {
    const get = await open({ backTo: (req) => req.user.home, authorize: () => false });
    await get('').expect(403);
    expect(shop.errors).toHaveLength(1);
  });
});

test('a page names an icon that is served', async () => {
  const get = await open();
  const [, icon] = /rel="icon" href="\/admin\/rules([^"]+)"/.exec((await get('')).text);
  await get(icon)
    .expect(200)
    .expect('Content-Type', /image\/svg/);
});
