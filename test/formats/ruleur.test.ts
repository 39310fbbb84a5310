import { readerOf } from './reading';

const attributes = {
  'loan.days': { type: 'integer' },
  'loan.book.shelf': {},
  'loan.notes': { list: true },
  'reader.barred': { type: 'boolean' },
  limit: { type: 'integer' },
  overdue: { type: 'boolean' },
  letter: {},
};
const { read, compile, expectRefusal } = readerOf('rule.yml', undefined, { attributes });

const OVERDUE = `name: overdue
salience: 5
tags: [desk]
no_loop: true
conditions:
  type: all
  children:
    - type: pred
      op: gt
      left: { type: ref, root: loan, path: [days] }
      right: { type: ref, root: limit }
    - type: not
      child:
        type: pred
        op: in
        left: { type: call, recv: { type: ref, root: loan, path: [book] }, method: shelf }
        right: [NO, 0471]
actions:
  set:
    overdue: true
`;

const ref = (key) => `{ type: ref, root: ${key.split('.')[0]}, path: [${key.split('.').slice(1)}] }`;
const rule = (condition, set = 'letter: 007') => `name: one\nconditions: ${condition}\nactions: { set: { ${set} } }`;
const pred = (op, left, right?) => `{ type: pred, op: ${op}, left: ${left}${right ? `, right: ${right}` : ''} }`;
const VALID = pred('truthy', ref('overdue'));

test('a file is one outcome', () => {
  const { definition, defaultName } = read(OVERDUE);
  const all = [
    { lhs: 'loan.days', evaluator: 'greater_than', rhsKey: 'limit' },
    { not: { lhs: 'loan.book.shelf', evaluator: 'in', rhs: ['NO', '0471'] } },
  ];
  expect(defaultName).toBe('overdue');
  expect(definition).toEqual({
    outcomes: [{ name: 'overdue', priority: 5, tags: ['desk'], when: { all }, set: { overdue: true } }],
  });
});

test('several files chain, and a rule without no_loop repeats', () => {
  const rules = compile(rule(VALID), OVERDUE);
  expect(rules.definition.outcomes.map(({ repeat }) => repeat)).toEqual([true, undefined]);
  expect(rules.run({ limit: 14, loan: { days: 15 } }).facts).toEqual({ overdue: true, letter: '007' });
  expect(rules.run({ limit: 14, loan: { days: 14 } })).toEqual({ facts: {}, fired: [] });
});

test.each([
  ['eq', 'letter', '1.10', { evaluator: 'equals', rhs: '1.10' }],
  ['eq', 'letter', '{ type: lit, value: a }', { evaluator: 'equals', rhs: 'a' }],
  ['eq', 'letter', 'null', { evaluator: 'nil' }],
  ['ne', 'letter', '~', { evaluator: 'not_nil' }],
  ['ne', 'letter', '"null"', { evaluator: 'not_equals', rhs: 'null' }],
  ['gte', 'limit', '9007199254740993', { evaluator: 'greater_than_or_equal_to', rhs: '9007199254740993' }],
  ['lt', 'limit', '1', { evaluator: 'less_than', rhs: '1' }],
  ['lte', 'limit', '1', { evaluator: 'less_than_or_equal_to', rhs: '1' }],
  ['includes', 'loan.notes', 'torn', { evaluator: 'contains', rhs: 'torn' }],
  ['in', 'letter', ref('loan.notes'), { evaluator: 'in', rhsKey: 'loan.notes' }],
  ['matches', 'letter', '^a', { evaluator: 'matches', rhs: '^a' }],
  ['present', 'letter', 'null', { evaluator: 'present' }],
  ['blank', 'letter', undefined, { evaluator: 'blank' }],
  ['truthy', 'overdue', undefined, { evaluator: 'is_true' }],
  ['truthy', 'limit', undefined, { evaluator: 'not_nil' }],
])('%s on %s and %s', (op, lhs, right, expected) => {
  expect(read(rule(pred(op, ref(lhs), right))).definition.outcomes[0].when).toEqual({ lhs, ...expected });
});

test('falsy holds of false and null, and a ? is dropped', () => {
  const rules = compile(rule(pred('falsy', `{ type: call, recv: ${ref('reader')}, method: barred?, args: [] }`)));
  const fires = (barred) => rules.run({ reader: { barred } }).fired.length > 0;
  expect([true, false, null].map(fires)).toEqual([false, true, true]);
});

test.each([
  ['symbols', `---\n${OVERDUE.replace(/(\w+): /g, ':$1: ').replace(/ (gt|pred|all)$/gm, ' :$1')}`],
  ['singular keys', OVERDUE.replace('conditions', 'condition').replace('actions', 'action')],
  ['types and ops in capitals', OVERDUE.replace(/ (gt|pred|all)$/gm, (word) => word.toUpperCase())],
  ['a lone tag', OVERDUE.replace('[desk]', 'desk')],
  ['yes for true', OVERDUE.replaceAll('true', 'yes')],
  ['UTF-16 with CRLF', Buffer.from(`\ufeff${OVERDUE.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('reads %s', (_name, text) => {
  expect(read(text).definition).toEqual(read(OVERDUE).definition);
});

test.each([
  ['an unknown field', `${rule(VALID)}\nsalince: 1`, 4, '"salience"'],
  ['no name', rule(VALID).replace('name: one\n', ''), 1, '"name"'],
  ['no actions', `name: one\nconditions: ${VALID}`, 1, '"actions"'],
  ['an action other than set', rule(VALID).replace('set', 'call'), 3, '"call"'],
  ['a set from a fact', rule(VALID, `limit: ${ref('loan.days')}`), 3, 'constant'],
  ['a formula in set', rule(VALID, 'limit: { formula: limit + 1 }'), 3, 'constant'],
  ['an unknown attribute in set', rule(VALID, 'leter: a'), 3, '"letter"'],
  ['an odd no_loop', `${rule(VALID)}\nno_loop: once`, 4, 'true or false'],
  ['an odd salience', `${rule(VALID)}\nsalience: high`, 4, 'whole number'],
  ['an unknown type', rule('{ type: xor, children: [] }'), 2, '"xor"'],
  ['an empty group', rule('{ type: any, children: [] }'), 2, 'empty'],
  ['an unknown op', rule(pred('near', ref('limit'), '1')), 2, '"near"'],
  ['a value on the left', rule(pred('gt', '1', ref('limit'))), 2, 'left side'],
  ['a missing right', rule(pred('eq', ref('limit'))), 2, 'needs a value'],
  ['a needless right', rule(pred('truthy', ref('overdue'), 'false')), 2, 'nothing to compare'],
  ['args', rule(pred('truthy', `{ type: call, recv: ${ref('loan')}, method: days, args: [1] }`)), 2, 'args'],
  ['a Ruby object', rule(pred('matches', ref('letter'), '!ruby/regexp /a/')), 2, 'tag'],
  ['a wrong value deep inside', OVERDUE.replace('{ type: ref, root: limit }', 'soon'), 11, '"soon"'],
  ['a symbol beside its own text', `${rule(VALID)}\n:name: two`, 4, 'Duplicate'],
])('refuses %s', (_name, text, line, cause) => expectRefusal(text, line, cause));

test('the format ruleur refuses a plain definition', () => {
  readerOf('rule.yml', 'ruleur', { attributes }).expectRefusal('when: { formula: overdue }', 1, '"when"');
});
