import { defineFunction, evaluateFormula } from 'sequelize-rules/core';
import { thrownBy } from '../../support/errors';

const facts = {
  none: null,
  big: 2n ** 64n,
  noon: new Date('2026-03-07T12:00:00Z'),
  people: [{ name: 'Ann', age: 30 }, { name: 'Bo', age: null }, { name: 'Cy' }],
};
const day = (iso) => new Date(iso);
const gives = (formula, expected) => expect(evaluateFormula(formula, facts)).toEqual(expected);

test.each([
  ['{0.1 + 0.2, 1.1 * 3, 1 - 0.9, 0 * -1}', [0.3, 3.3, 0.1, 0]],
  ['(10 ^ 39 + 1) - 10 ^ 39', 1],
  ['{big + 1 - big, (big | 1) & 3, big >> 63, -1 >> 70, 1 << -1}', [1, 1, 2, -1, 0]],
  ['{-7 % 3, 7 % -3, 5.5 % 2, 1e-300 / 1e10}', [2, -2, 1.5, 0]],
  ["{'2' * '-0x10', '1e1' = 10, '10' > '9', 'b' > 'B', '😀' > '\uffff'}", [-32, true, true, true, true]],
  ["{1 = TRUE, 'a' = 1, 'a' != 1, {1} = 1, {1, 2} = {1, '2'}}", [false, false, true, false, true]],
  ['{none < 1, none >= 1, none = none, none != 1}', [false, false, false, true]],
  ['{none = NULL, NULL = absent, 0 != NULL, none != NULL}', [true, true, true, false]],
  ["{IF(0, 1, 2), IF('', 1, 2), IF(none, 1, 2), NOT(0), NOT(none)}", [1, 1, 2, false, true]],
  ['{none OR TRUE, none AND TRUE, XOR(none, TRUE), XOR(TRUE, TRUE, TRUE)}', [true, false, true, false]],
  ['{1 / 0 = 1 OR TRUE, 1 / 0 = 1 AND FALSE, IF(TRUE, 1, 1 / 0)}', [true, false, 1]],
  ['{ANY({0, 1}, x, 1 / x = 1), ALL({0, 1}, x, 1 / x = 2)}', [true, false]],
  ['{1, 2, 1} + {3} - {1}', [2, 3]],
  ["{2026-01-31 + 1, '2026-01-31' - 31}", [day('2026-02-01'), day('2025-12-31')]],
  ['{2024-01-31 + DURATION(1, month), 2024-02-29 - DURATION(1, YEARS)}', [day('2024-02-29'), day('2023-02-28')]],
  ['{noon - 2026-03-06, 2026-03-01 - 2026-02-01, noon + 1}', [1.5, 28, day('2026-03-08T12:00:00Z')]],
  ["{noon = 2026-03-07, noon > 2026-03-07, noon < '2026-03-08', noon = 5}", [true, false, true, false]],
])('values: %s', gives);

test.each([
  ["{SWITCH(2, 1, 'a', '2', 'b'), SWITCH(3, 1, 'a'), SWITCH(3, 1, 'a', 'z')}", ['b', null, 'z']],
  ["{SWITCH(none, 0, 'zero', NULL, 'null'), SWITCH(none, none, 1, 2)}", ['null', 2]],
  ["{SUM(1, {2, {'3'}}), MUL(2, {3}), MIN({2, 1}, 3), MAX(-1, -2), AVG({1, 2})}", [6, 6, 1, -1, 1.5]],
  ['{SUM({}), MUL({}), MIN({}), MAX({})}', [0, 1, null, null]],
  ["{COUNT({1, {2, 3}}), COUNT('a😀'), COUNT(none), COUNT(5), COUNT(none, {}), COUNT()}", [2, 2, 0, 1, 2, 0]],
  ['{ROUND(2.5), ROUND(-2.5), ROUND(1.005, 2), ROUND(150, -2), ROUND(1.5, none)}', [3, -3, 1.01, 200, 2]],
  ['{ROUNDUP(-1.8), ROUNDUP(101, -2), ROUNDDOWN(-1.2), ROUNDDOWN(199, -2), ROUND(-0.1)}', [-1, 200, -2, 100, 0]],
  ["{ABS('-2'), SQRT(16), LOG(1000, 10), LOG(8, 2), HYPOT(3, 4), ATAN2(1, 0)}", [2, 4, 3, 3, 5, Math.PI / 2]],
  ['INTERCEPT({1, 2, 3}, {5, 7, 9})', 3],
  ["{LEFT('😀ab', 2), RIGHT('a😀', 1), RIGHT('ab', 9), RIGHT('ab', 0)}", ['😀a', '😀', 'ab', '']],
  ["{MID('😀abc', 2, 2), MID('ab', 9, 1), LEN('😀'), LEN(none), LEN(1.50)}", ['ab', '', 1, 0, 3]],
  ["{FIND('b', '😀bb'), FIND('.', 'ab'), SUBSTITUTE('a.a.', '.', '$&')}", [2, null, 'a$&a.']],
  ['CONCAT(none, 1e21, TRUE, 1e-7)', '1000000000000000000000true0.0000001'],
  [
    "{CONTAINS('b', 'abc'), CONTAINS('b', {'abc'}), CONTAINS(1, {'1'}), CONTAINS(none, {NULL})}",
    [true, false, true, false],
  ],
  ['{MAP(none, x, x), MAP(2, x, x * 2), ALL(none, x, FALSE), ANY(none, x, TRUE)}', [[], [4], true, false]],
  ['MAP({1, 2}, big, MAP({10}, y, BIG + y))', [[11], [12]]],
  ['PLUCK(FILTER(people, p, p.age > 18), name)', ['Ann']],
  ['PLUCK(people, age, -1)', [30, null, -1]],
  ['{REDUCE({1, 2, 3}, a, x, a * 10 + x, 0), REDUCE({}, a, x, 1)}', [123, null]],
])('functions: %s', gives);

test.each([
  ['1 / 0', 'divides by zero'],
  ['1 % 0', 'divides by zero'],
  ['0 ^ -1', 'divides by zero'],
  ['-8 ^ 0.5', 'not real'],
  ['1e308 * 10', 'past 1e308'],
  ['SQRT(-1)', 'no finite number'],
  ['none + 1', 'needs a number, not null'],
  ["' 1' + 1", 'needs a number'],
  ["'a' + 'b'", 'needs a number'],
  ['TRUE + 1', 'needs a number'],
  ['1.5 & 1', 'whole number'],
  ["'a' < 1", 'cannot order'],
  ['TRUE > FALSE', 'cannot order'],
  ['1 AND TRUE', 'true or false'],
  ['1 / 0 = 1 OR FALSE', 'divides by zero'],
  ['NOT(1 / 0)', 'divides by zero'],
  ['CASE 1 WHEN 2 THEN 3 END', 'no ELSE'],
  ['9999-12-31 + 1', 'outside the years'],
  ['DURATION(1, day)', 'Add it to a date'],
  ['SUM(1, none)', 'needs a number'],
  ['AVG({})', 'no average'],
  ['INTERCEPT({1, 2}, {1})', 'one length'],
  ["LEFT('a', -1)", 'from 0'],
  ["MID('a', 0, 1)", 'from 1'],
  ['CONCAT({1})', 'needs text'],
  ['PLUCK({1}, age)', 'needs objects'],
])('%s fails', (formula, words) => {
  const error = thrownBy(() => evaluateFormula(formula, facts));
  expect(error).toMatchObject({ code: 'EVALUATION_FAILED', message: expect.stringContaining(words) });
});

test('days follow the calendar of the zone in force', () => {
  const options = { timeZone: 'America/New_York', now: new Date('2026-03-08T03:00:00Z') };
  expect(evaluateFormula('{noon + 1, today, day_of_week, 2026-03-08 2:30:00}', facts, options)).toEqual([
    day('2026-03-08T11:00:00Z'),
    day('2026-03-07T05:00:00Z'),
    'Saturday',
    day('2026-03-08T07:30:00Z'),
  ]);
});

describe('facts', () => {
  class Account {
    get plan() {
      return 'team';
    }
    close() {
      throw new Error('A formula called a method.');
    }
  }

  test('an exact-case key wins, and any fact hides a constant', () => {
    expect(evaluateFormula('{rate, Rate, MONTH, A.B}', { Rate: 1, rate: 2, month: 3, a: { b: 4 } })).toEqual([
      2, 1, 3, 4,
    ]);
  });

  test.each([
    'constructor',
    '__proto__',
    'toString',
    'a.close',
    'a.constructor.name',
    's.length',
    'l.length',
    'd.getTime',
  ])('%s is absent', (name) => {
    const given = { a: new Account(), s: 'text', l: [1], d: new Date() };
    expect(evaluateFormula(`{a.plan, ${name}, a['${name}'], l['${name}']}`, given)).toEqual(['team', null, null, null]);
    expect(thrownBy(() => evaluateFormula(name, given, { missingAttributesAreNull: false })).code).toBe(
      'MISSING_ATTRIBUTE',
    );
  });

  test('a lazy value is called once, and only if it is needed', () => {
    const [price, spare] = [jest.fn(({ base }) => base * 2), jest.fn()];
    expect(evaluateFormula('IF(price > 1 OR spare, PRICE + price, spare)', { base: 3, price, spare })).toBe(12);
    expect([price.mock.calls.length, spare.mock.calls.length]).toEqual([1, 0]);
  });

  test('an outweighed error goes to onError, or is thrown with errorsAreFalse off', () => {
    const cause = new Error('down');
    const given = {
      broken() {
        throw cause;
      },
    };
    const onError = jest.fn();
    expect(evaluateFormula('broken OR TRUE', given, { onError })).toBe(true);
    expect(onError.mock.calls).toEqual([[expect.objectContaining({ cause })]]);
    expect(thrownBy(() => evaluateFormula('broken OR TRUE', given, { errorsAreFalse: false })).cause).toBe(cause);
  });
});

describe('defineFunction', () => {
  const call = jest.fn(() => '1.50');
  defineFunction('Spy', {
    params: ['date', { type: 'integer', list: true }],
    rest: 'string',
    returns: 'decimal',
    call,
  });
  defineFunction('WRONG', { params: [], returns: 'integer', call: () => 'many' });

  test('gets JS values, in any letter case', () => {
    expect(evaluateFormula("spy('2026-01-02', {1, '2'}, 'a', 'b') * 2")).toBe(3);
    expect(call).toHaveBeenLastCalledWith(day('2026-01-02'), [1, 2], 'a', 'b');
  });

  test.each([
    ['SPY(today)', 'INVALID_FORMULA'],
    ['SPY(NULL, {})', 'EVALUATION_FAILED'],
    ['SPY(today, {1.5})', 'EVALUATION_FAILED'],
    ['WRONG()', 'EVALUATION_FAILED'],
  ])('%s is %s', (formula, code) => expect(thrownBy(() => evaluateFormula(formula)).code).toBe(code));

  test.each([
    ['spy', {}],
    ['sum', {}],
    ['CASE', {}],
    ['two words', {}],
    ['FRESH', { returns: 'money' }],
    ['FRESH', { call: undefined }],
  ])('%s with %j is MISCONFIGURED', (name, spec) => {
    expect(thrownBy(() => defineFunction(name, { params: [], returns: 'string', call, ...spec })).code).toBe(
      'MISCONFIGURED',
    );
  });
});
