import request from 'supertest';
import { fieldIn } from './support/client';

// The panel inside applications of every kind.

const PARSERS = {
  'no parser': () => [],
  'the usual parsers': (express) => [express.json(), express.urlencoded({ extended: true })],
  'a flat form parser': (express) => [express.urlencoded({ extended: false })],
  'a text parser for everything': (express) => [express.text({ type: '*/*' })],
};

describe.each(['express', 'express4'])('on %s', (name) => {
  let express;
  let support;
  beforeAll(() => {
    jest.resetModules();
    express = jest.requireActual(name);
    jest.doMock('express', () => express);
    support = { ...require('./support/shop'), ...require('./support/client') };
  });

  test.each(Object.entries(PARSERS))('with %s, every way to save works', async (_, parsersOf) => {
    const { openShop, clientOf, GOLD, SILVER } = support;
    const shop = await openShop({ before: parsersOf(express) });
    const { ruleSet } = await shop.Promotion.create({ name: 'Winter' });
    const client = await clientOf(shop.app);
    await client.put('/api/promotions/1', { definition: GOLD }).expect(200, { version: 1 });

    const rules = JSON.stringify({ expectedVersion: 1, definition: SILVER });
    await client.post('/promotions/1/edit').type('form').send({ rules, rules_token: client.token }).expect(303);
    expect(await ruleSet.describe()).toBe('customer tier is silver');

    const { text } = await request(shop.app).get('/promotions/1/edit');
    const fields = {
      'promotion[rules]': fieldIn(text, 'promotion[rules]').replace('silver', 'bronze'),
      rates: fieldIn(text, 'rates'),
    };
    await request(shop.app).post('/promotions/1/edit').type('form').send(fields).expect(303);
    expect(await ruleSet.describe()).toBe('customer tier is bronze');
    await client.get('/api/promotions/%').expect(404);
    await shop.sequelize.close();
  });

  test.each([
    ['/', ''],
    ['/shops/:shop/settings', '/shops/a%20b/settings'],
  ])('mounted at %s, each link of each page leads somewhere', async (prefix, base) => {
    const shop = await support.openShop({ prefix });
    await (await shop.Promotion.create({ name: 'Winter' })).ruleSet.set(support.GOLD);
    const links = new Set([`${base}/`]);
    for (const link of links) {
      const { text, type } = await request(shop.app).get(link).expect(200);
      if (type === 'text/html') for (const [, found] of text.matchAll(/(?:href|src)="([^"]+)"/g)) links.add(found);
    }
    expect([...links]).toEqual(
      expect.arrayContaining([`${base}/promotions/1/edit`, `${base}/book%3Avehicle/read/history`]),
    );
    await shop.sequelize.close();
  });
});
