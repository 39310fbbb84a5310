import { compileRules, type Facts, RuleIndex } from 'sequelize-rules/core';

const attributes = {
  email: {},
  total: { type: 'decimal' },
  vip: { type: 'boolean' },
  placedAt: { type: 'datetime' },
  tags: { list: true },
  'customer.address.country': { type: 'string' },
  items: { type: 'collection', attributes: { price: { type: 'decimal' } } },
} as const;
const rules = compileRules('total > 1', { attributes, timeZone: 'Europe/Paris' });

class Customer {
  address = { country: 'DE', city: 'Bonn' };
  nickname = 'Ada';
}

typeOf(rules.pass({ email: 'a', total: '80.00', vip: null, placedAt: new Date(), tags: ['a'] })).is<boolean>();
rules.pass({ 'customer.address.country': 'DE', items: [{ price: 5n }, { price: () => 1 }] }, { now: new Date() });
rules.pass({ customer: { address: () => ({ country: 'DE' }) }, total: ({ vip }) => (vip ? 1 : 0) });
rules.explain({ customer: new Customer() });
const kept: Facts<typeof attributes> = { total: 5 };
rules.pass(kept);
compileRules({}, { attributes: { inline: { type: 'integer' } } }).pass({ inline: 1 });

// @ts-expect-error: a misspelt key
rules.pass({ totl: 5 });
// @ts-expect-error: a misspelt key beside a right one
rules.pass({ total: 5, emial: 'a' });
// @ts-expect-error: a misspelt nested key
rules.pass({ customer: { address: { county: 'DE' } } });
// @ts-expect-error: a misspelt key of an item
rules.pass({ items: [{ cost: 1 }] });
// @ts-expect-error: a boolean for a number
rules.pass({ total: true });
// @ts-expect-error: text for a boolean
rules.pass({ vip: 'yes' });
// @ts-expect-error: a timestamp for a datetime
rules.pass({ placedAt: Date.now() });
// @ts-expect-error: one value for a list
rules.pass({ tags: 'a' });
// @ts-expect-error: a lazy value of the wrong type
rules.pass({ total: () => new Date() });
// @ts-expect-error: attributes written in place are checked too
compileRules({}, { attributes: { inline: { type: 'integer' } } }).pass({ inlnie: 1 });
// @ts-expect-error: an unknown type
compileRules({}, { attributes: { total: { type: 'money' } } });
// @ts-expect-error: an unknown setting
rules.pass({}, { errorsAreFalsy: true });

const index = new RuleIndex({ attributes });
index.set(1, (rule) => rule.attr('vip').isTrue()).match({ vip: true });
// @ts-expect-error: a misspelt key
index.match({ vop: true });
