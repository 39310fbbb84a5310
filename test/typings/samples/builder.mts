import { type AttributeMap, compileRules, ruleBuilder } from 'sequelize-rules/core';

const attributes = {
  email: {},
  tier: { values: ['silver', { value: 'gold', label: 'Gold' }] },
  total: { type: 'decimal' },
  limit: { type: 'integer' },
  due: { type: 'date' },
  tags: { list: true },
  items: { type: 'collection', attributes: { price: { type: 'decimal' } } },
} as const;
const { attr, all, any, not } = ruleBuilder(attributes);

const large = any(attr('total').between([100, '200.50']), attr('total').greaterThan(attr('limit')));
compileRules(all(large, not(attr('tier').in(['silver', 'gold'])), attr('due').lessThan(attr('now'))), { attributes });
compileRules((rule) => rule.attr('email').endsWith('.com', { ignoreCase: true }), { attributes });
compileRules((rule) => ({ outcomes: [{ when: rule.attr('month').equals(12), value: 1 }] }), { attributes });
attr('items').countAtLeast(2, (item) => item.attr('price').lessThan(item.attr('limit')));
attr('tags').every((tag) => tag.attr('item').startsWith('a'));
attr('email').in(attr('tags'));

// @ts-expect-error: a misspelt key
attr('totl');
// @ts-expect-error: a misspelt key in a callback
compileRules((rule) => rule.attr('emial').nil(), { attributes });
// @ts-expect-error: an item's key outside its where
attr('price');
// @ts-expect-error: an evaluator that does not suit the type
attr('total').startsWith('1');
// @ts-expect-error: a value of the wrong type
attr('total').greaterThan('lots');
// @ts-expect-error: not one of the choices
attr('tier').equals('bronze');
// @ts-expect-error: an attribute of another type
attr('total').equals(attr('email'));
// @ts-expect-error: a single attribute for a list
attr('email').in(attr('tier'));
// @ts-expect-error: a range needs two ends
attr('total').between([1]);
// @ts-expect-error: it takes no right side
attr('email').nil('a');
// @ts-expect-error: a wrong call inside a where
attr('items').some((item) => item.attr('price').matches('1'));
// @ts-expect-error: an attribute is no condition
all(attr('email'));

// With no attributes, or ones that are known only at run time, the constants keep their types.
declare const loaded: AttributeMap;
compileRules((rule) => rule.attr('month').lessThan(6));
compileRules((rule) => rule.attr('anything').greaterThan(5), { attributes: loaded }).pass({ anything: 6 });
compileRules((rule) => rule.attr('lines').some((line) => line.attr('sold').isTrue()), { attributes: loaded });
// @ts-expect-error: a month is no text
compileRules((rule) => rule.attr('month').startsWith('D'));
