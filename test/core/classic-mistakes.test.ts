// Wrong answers that rule engines are known for.
import { compileRules } from 'sequelize-rules/core';
import { rule, verdict } from '../support/asking';

const attributes = {
  label: {},
  balance: { type: 'decimal' },
  id: { type: 'integer' },
  trusted: { type: 'boolean' },
  due: { type: 'datetime' },
  'owner.age': { type: 'integer' },
  pets: { type: 'collection', attributes: { kind: {}, age: { type: 'integer' } } },
};
const now = new Date('2027-06-30T09:00:00Z');
const pets = (evaluator, where) => rule('pets', evaluator, undefined, { where });
const cat = rule('kind', 'equals', 'cat');
const trusted = rule('trusted', 'is_true');
const down = () => {
  throw new Error('down');
};

/** Each has facts that pass, facts that fail, and perhaps facts that are an error. */
test.each([
  [
    'null or empty text taken for 0',
    rule('balance', 'between', [-1, 1]),
    [{ balance: 0 }],
    [{ balance: null }, {}],
    [{ balance: '' }],
  ],
  [
    'a list item split at its comma',
    rule('label', 'in', ['Smith, Jo']),
    [{ label: 'Smith, Jo' }],
    [{ label: 'Smith' }],
  ],
  ['a negative test that drops nulls', rule('label', 'not_in', ['x']), [{ label: null }, {}], [{ label: 'x' }]],
  [
    'an empty list that is ignored',
    { all: [trusted, rule('label', 'in', [])] },
    [],
    [{ trusted: true, label: '' }, { trusted: true }],
  ],
  ['digits ordered as letters', rule('id', 'greater_than', '30'), [{ id: '100' }], [{ id: '4' }]],
  [
    'a prefix compared whole, or in one case',
    rule('label', 'starts_with', '2Ö', { ignoreCase: true }),
    [{ label: '2öl' }],
    [{ label: '2' }],
  ],
  [
    'one where met by two items',
    pets('some', { all: [cat, rule('age', 'less_than', 2)] }),
    [{ pets: [{ kind: 'cat', age: 1 }] }],
    [
      {
        pets: [
          { kind: 'cat', age: 9 },
          { kind: 'dog', age: 1 },
        ],
      },
    ],
  ],
  [
    'none read as "some are not"',
    pets('none', cat),
    [{ pets: [{ kind: 'dog' }] }, {}],
    [{ pets: [{ kind: 'dog' }, { kind: 'cat' }] }],
  ],
  [
    'today taken for its midnight',
    rule('due', 'equals', 'today'),
    [{ due: '2027-06-30T23:59:59.999Z' }],
    [{ due: '2027-07-01T00:00:00Z' }],
  ],
  [
    'large ids rounded',
    rule('id', 'in', ['72057594037927937']),
    [{ id: 2n ** 56n + 1n }],
    [{ id: 2n ** 56n }, { id: 1 }],
  ],
  [
    'a condition skipped because it cannot be tested',
    { all: [trusted, rule('owner.age', 'greater_than', 17)] },
    [{ trusted: true, owner: { age: 18 } }],
    [{ trusted: true }, { trusted: true, owner: null }],
    [{ trusted: true, owner: down }],
  ],
  [
    'one broken part that sinks an any',
    { any: [rule('id', 'equals', 1), trusted] },
    [{ id: down, trusted: true }],
    [{}],
    [{ id: down }],
  ],
  [
    'a pattern that backtracks',
    rule('label', 'matches', '^(\\d+-?)*$'),
    [{ label: '12-34' }],
    [{ label: `${'7'.repeat(5000)}x` }],
  ],
  ['junk counted as items', rule('pets', 'count_at_least', 1), [{ pets: [{}] }], [{ pets: [] }], [{ pets: ['cat'] }]],
  ['junk that counts as a value', rule('pets', 'present'), [{ pets: [null] }], [{}], [{ pets: [{}, 5] }]],
])('not so here: %s', (_mistake, condition, passing, failing, ...[broken = []]) => {
  const verdicts = (all) => all.map((facts) => verdict(attributes, condition, facts, { now }));
  expect([passing, failing, broken].map(verdicts)).toEqual([
    passing.map(() => true),
    failing.map(() => false),
    broken.map(() => 'error'),
  ]);
});

test('opening hours do not drift by an hour in summer', () => {
  const rules = compileRules({ ...rule('time_of_day', 'between', ['9am', '9:59']), timeZone: 'Europe/Berlin' });
  const openAt = (iso) => rules.pass({}, { now: new Date(iso) });
  expect(['2027-03-27T08:30Z', '2027-03-28T07:30Z', '2027-03-28T08:30Z'].map(openAt)).toEqual([true, true, false]);
});

test('a policy of nothing but denials permits nobody', () => {
  const rules = compileRules({ outcomes: [{ when: rule('trusted', 'is_false'), effect: 'deny' }] }, { attributes });
  expect([{ trusted: false }, { trusted: true }, {}].map((facts) => rules.authorize(facts).decision)).toEqual([
    'deny',
    'not_applicable',
    'indeterminate',
  ]);
});
