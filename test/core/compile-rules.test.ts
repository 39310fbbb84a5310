import { compileRules } from 'sequelize-rules/core';

const attributes = { total: { type: 'decimal' }, tier: { values: ['bronze', 'silver', 'gold'] } };
const when = {
  all: [
    { lhs: 'total', evaluator: 'greater_than_or_equal_to', rhs: 100 },
    { lhs: 'tier', evaluator: 'in', rhs: ['silver', 'gold'] },
  ],
};

test('passes, describes and lists what it reads', () => {
  const rules = compileRules(when, { attributes });
  expect(rules.pass({ total: '100.00', tier: 'gold' })).toBe(true);
  expect(rules.pass({ total: 99.99, tier: 'gold' })).toBe(false);
  expect(rules.describe()).toBe('total is at least 100 and tier is one of silver, gold');
  expect(rules.usedAttributes()).toEqual(['total', 'tier']);
});

test('is not changed by later changes to its input or to what it gives out', () => {
  const input = { lhs: 'tier', evaluator: 'in', rhs: ['gold'] };
  const rules = compileRules(input, { attributes });
  input.rhs.push('bronze');
  rules.definition.when.rhs.push('bronze');
  expect(rules.pass({ tier: 'bronze' })).toBe(false);
  expect(rules.describe()).toBe('tier is one of gold');
  expect(Object.isFrozen(rules)).toBe(true);
});

test('sees attributes that were changed in place since the last call', () => {
  const own = { code: { type: 'string' } };
  const condition = { lhs: 'code', evaluator: 'equals', rhs: '007' };
  expect(compileRules(condition, { attributes: own }).pass({ code: 7 })).toBe(false);
  own.code.type = 'integer';
  expect(compileRules(condition, { attributes: own }).pass({ code: 7 })).toBe(true);
});
