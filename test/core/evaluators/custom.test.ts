import { compileRules, defineConstant, defineEvaluator } from 'sequelize-rules/core';
import { refusal, rule, verdict } from '../../support/asking';
import { thrownBy } from '../../support/errors';

const attributes = { n: { type: 'integer' }, name: {}, day: { type: 'date' }, tags: { list: true } };

defineEvaluator('multiple_of', { name: 'is a multiple of', types: ['integer'], test: (n, step) => n % step === 0 });
defineEvaluator('longer_than', { types: ['string'], rhsType: 'integer', test: (text, size) => text.length > size });
defineEvaluator('leap_day', {
  types: ['date'],
  requiresRhs: false,
  test: (day) => day.toISOString().includes('-02-29'),
});
defineEvaluator('only', {
  list: true,
  rhsList: true,
  test: (items, allowed) => items.every((item) => allowed.includes(item)),
});
defineEvaluator('broken', { requiresRhs: false, test: () => JSON.parse('{') });
defineEvaluator('slow', { requiresRhs: false, test: async () => false });

test('gets JS values, and never a null or a wrong one', () => {
  const verdicts = [6, '7', null, 'x', 2n ** 60n + 1n].map((n) =>
    verdict(attributes, rule('n', 'multiple_of', '3'), { n }),
  );
  expect(verdicts).toEqual([true, false, false, 'error', 'error']);
  expect(verdict(attributes, { lhs: 'name', evaluator: 'longer_than', rhsKey: 'n' }, { name: 'abc', n: 2 })).toBe(true);
  expect(verdict(attributes, rule('day', 'leap_day'), { day: '2028-02-29' })).toBe(true);
  expect(verdict(attributes, rule('tags', 'only', ['a', 'b']), { tags: ['a', 'c'] })).toBe(false);
});

test('is checked and described like a built-in one', () => {
  expect(refusal(rule('name', 'multiple_of', 3), { attributes })[0]).toMatch(/does not suit/);
  expect(refusal(rule('name', 'longer_than', 'x'), { attributes })[0]).toMatch(/not a number/);
  expect(compileRules(rule('n', 'multiple_of', 3), { attributes }).describe()).toBe('n is a multiple of 3');
});

test('is an error if it throws, and is refused if it is async', () => {
  const pass = (key, options) => () => compileRules(rule('n', key), { attributes }).pass({ n: 1 }, options);
  expect(verdict(attributes, rule('n', 'broken'), { n: 1 })).toBe('error');
  expect(thrownBy(pass('broken', { errorsAreFalse: false })).cause.name).toBe('SyntaxError');
  expect(thrownBy(pass('slow')).code).toBe('MISCONFIGURED');
});

test.each([
  () => defineEvaluator('equals', { test: () => true }),
  () => defineEvaluator('no_test', {}),
  () => defineEvaluator('bad_type', { types: ['text'], test: () => true }),
  () => defineEvaluator('bad_field', { requireRhs: false, test: () => true }),
  () => defineConstant('today', { value: 1 }),
  () => defineConstant('no_value', { type: 'integer' }),
])('a faulty definition is MISCONFIGURED (%#)', (define) => {
  expect(thrownBy(define).code).toBe('MISCONFIGURED');
});

test('a constant is asked once per evaluation, with the clock and the zone', () => {
  const value = jest.fn(() => '0.2');
  defineConstant('vat', { type: 'decimal', value });
  defineConstant('euro_countries', { list: true, value: ['FR', 'IE'] });
  const all = [
    rule('vat', 'less_than', 1),
    rule('vat', 'greater_than', 0),
    { lhs: 'name', evaluator: 'in', rhsKey: 'euro_countries' },
  ];
  const now = new Date('2027-01-01T00:00:00Z');
  expect(compileRules({ all, timeZone: 'Asia/Tokyo' }, { attributes }).pass({ name: 'IE' }, { now })).toBe(true);
  expect(value.mock.calls).toEqual([[{ now, timeZone: 'Asia/Tokyo' }]]);
});
