import { rule, verdict } from '../../support/asking';

const attributes = {
  text: {},
  int: { type: 'integer' },
  dec: { type: 'decimal' },
  flag: { type: 'boolean' },
  time: { type: 'time' },
  tags: { list: true },
  ints: { type: 'integer', list: true },
  pattern: { type: 'regexp' },
  lines: { type: 'collection', attributes: { kind: {}, int: { type: 'integer' } } },
};

/** Each row: the rule, facts that pass, and facts that fail. */
test.each([
  ['text', 'equals', 'Tea', ['Tea'], ['tea', 'Tea ', null, undefined]],
  ['text', 'not_equals', 'Tea', ['tea', null, undefined], ['Tea']],
  ['text', 'less_than', '\u{10000}', ['\uffff', ''], ['\u{10001}', null]],
  ['text', 'in', ['Ulm, Donau', 'Bonn'], ['Ulm, Donau'], ['Ulm', 'Donau', null]],
  ['text', 'in', [], [], ['', 'a', null]],
  ['text', 'in', [...'abcdefghijk'], ['k'], ['l']],
  ['text', 'not_in', ['free'], ['paid', null, undefined], ['free']],
  ['text', 'contains', '_.', ['a_.b'], ['ab.', null]],
  ['text', 'not_contains', 'a', ['b', null], ['cat']],
  ['text', 'starts_with', '04', ['0471'], [471, '104']],
  ['text', 'ends_with', '.org', ['a.org'], ['a.org.uk', 'aorg']],
  ['text', 'matches', '^(\\w+\\s?)*$', ['some plain words'], [`${'x'.repeat(5000)}!`]],
  ['text', 'not_matches', '^a', ['ba', null], ['ab']],
  ['text', 'blank', undefined, ['', '\u00a0\n', null, undefined], ['0', 0]],
  ['int', 'less_than', 30, ['4', 29, -1n], ['100', 30, null]],
  ['int', 'in', ['36028797018963969', 1], [36028797018963969n, '1.0'], ['36028797018963968', 36028797018963968]],
  ['int', 'present', undefined, [0], [null]],
  ['dec', 'between', [0, '7.5'], [0, -0, '7.50'], [null, undefined, '7.5000000000000000001', -0.01]],
  ['dec', 'not_between', [0, 1], [2, null], [0, 1]],
  ['dec', 'greater_than_or_equal_to', '0.7', [0.7, '0.70'], [0.1 + 0.6 - 1e-16, '0.69999999999999999999']],
  ['dec', 'less_than_or_equal_to', '0.69999999999999999999', [0.6], [0.7]],
  ['flag', 'is_false', undefined, [false, 0, 'false'], [true, null]],
  ['flag', 'not_nil', undefined, [false], [null, undefined]],
  ['time', 'in_cyclic_order', ['21:00', '05:00'], ['21:00', '00:00', '05:00'], ['05:00:01', '12:00', null]],
  ['time', 'in_cyclic_order', ['05:00', '21:00'], ['12:00'], ['00:00']],
  ['tags', 'equals', ['a', 'b'], [['a', 'b']], [['b', 'a'], ['a'], ['a', null], null]],
  ['tags', 'equals', [], [[], null], [[null]]],
  ['tags', 'contains', '5', [['4', '5'], [5], [null, '5']], [['55'], [null], null]],
  ['tags', 'contains_any', ['a', 'b'], [['c', 'b']], [['c'], null]],
  ['tags', 'contains_all', ['a', 'b'], [['b', 'c', 'a']], [['a', 'a'], null]],
  ['tags', 'contains_none', ['a'], [['b'], null], [['b', 'a']]],
  ['tags', 'nil', undefined, [null, undefined], [[]]],
  ['tags', 'blank', undefined, [null, []], [['']]],
  ['ints', 'contains', 7, [['7.0']], [[70]]],
  ['lines', 'count_at_least', 2, [[{}, {}]], [[{}], null]],
  ['lines', 'count_at_most', 0, [[], null], [[{}]]],
])('%s %s %j', (lhs, evaluator, rhs, passing, failing) => {
  const verdicts = (values) => values.map((value) => verdict(attributes, rule(lhs, evaluator, rhs), { [lhs]: value }));
  expect(verdicts(passing)).toEqual(passing.map(() => true));
  expect(verdicts(failing)).toEqual(failing.map(() => false));
});

test.each([
  ['text', 'starts_with', '9Ärg', '9ÄRGER'],
  ['text', 'equals', 'ΣΟΦΟΣ', 'σοφος'],
  ['text', 'in', ['İ'], 'i̇'],
  ['text', 'matches', '^é\\S$', 'ÉX'],
  ['tags', 'contains_all', ['Vip'], ['VIP']],
])('ignoreCase: %s %s %j', (lhs, evaluator, rhs, fact) => {
  expect(verdict(attributes, rule(lhs, evaluator, rhs), { [lhs]: fact })).toBe(false);
  expect(verdict(attributes, rule(lhs, evaluator, rhs, { ignoreCase: true }), { [lhs]: fact })).toBe(true);
});

test.each([
  ['int', 'equals', 'dec', { int: 3, dec: '3.0' }, true],
  ['int', 'equals', 'dec', { int: null, dec: null }, false],
  ['int', 'not_equals', 'dec', { int: null, dec: null }, true],
  ['int', 'not_equals', 'dec', { int: null, dec: 'junk' }, 'error'],
  ['text', 'in', 'tags', { text: 'a', tags: [null, 'a'] }, true],
  ['text', 'not_in', 'tags', { text: 'a' }, true],
  ['text', 'not_in', 'tags', { text: 'a', tags: [{}] }, 'error'],
  ['text', 'matches', 'pattern', { text: 'A/b', pattern: /^a\/B/i }, true],
  ['lines', 'count_at_least', 'int', { lines: [{}], int: 1 }, true],
  ['lines', 'count_at_most', 'int', { lines: [] }, false],
])('%s %s the attribute %s, of %j', (lhs, evaluator, rhsKey, facts, expected) => {
  expect(verdict(attributes, { lhs, evaluator, rhsKey }, facts)).toBe(expected);
});

describe('where', () => {
  const [yes, no, broken] = [{ int: 9 }, { int: 1 }, { int: 'junk' }];
  const where = rule('int', 'greater_than', 5);

  test.each([
    ['some', undefined, [broken, yes], true],
    ['some', undefined, [broken, no], 'error'],
    ['some', undefined, [null], false],
    ['every', undefined, [], true],
    ['every', undefined, [broken, no], false],
    ['every', undefined, [yes, 'not an object'], 'error'],
    ['none', undefined, [no, yes], false],
    ['none', undefined, [no, broken], 'error'],
    ['count_at_least', 2, [yes, broken, yes], true],
    ['count_at_least', 2, [no, broken, no], false],
    ['count_at_least', 2, [yes, broken], 'error'],
    ['count_at_most', 1, [no, broken], true],
    ['count_at_most', 1, [yes, broken], 'error'],
    ['count_at_most', 1, [yes, broken, yes], false],
  ])('%s %s of %j is %s', (evaluator, rhs, lines, expected) => {
    expect(verdict(attributes, rule('lines', evaluator, rhs, { where }), { lines, int: 100 })).toBe(expected);
  });

  test('holds on one item at a time, and reaches the enclosing keys', () => {
    const some = rule('lines', 'some', undefined, {
      where: { all: [where, { lhs: 'kind', evaluator: 'equals', rhsKey: 'text' }] },
    });
    const lines = [
      { kind: 'pen', int: 1 },
      { kind: 'ink', int: 9 },
    ];
    expect(['pen', 'ink'].map((text) => verdict(attributes, some, { lines, text }))).toEqual([false, true]);
  });

  test('gives up on lists nested in each other past all reason', () => {
    let condition = rule('ints', 'some', undefined, { where: rule('item', 'greater_than', 0) });
    for (let i = 0; i < 20; i++) condition = rule('ints', 'every', undefined, { where: condition });
    expect(verdict(attributes, condition, { ints: Array(2000).fill(1) })).toBe('error');
  });
});

test.each([
  ['all', [true, 'error'], 'error'],
  ['all', ['error', false], false],
  ['any', ['error', true], true],
  ['any', [false, 'error'], 'error'],
])('%s of %j is %s', (kind, parts, expected) => {
  const leaves = { true: rule('text', 'nil'), false: rule('text', 'not_nil'), error: rule('int', 'nil') };
  expect(verdict(attributes, { [kind]: parts.map((part) => leaves[part]) }, { int: 'junk' })).toBe(expected);
});
