import { compileRules, Rule, ruleBuilder } from 'sequelize-rules/core';
import { rule } from '../../support/asking';
import { thrownBy } from '../../support/errors';

const attributes = {
  tags: { list: true },
  orderTotal: { type: 'decimal' },
  limit: { name: 'credit limit', type: 'decimal' },
  tier: { values: [{ value: 'au', label: 'Gold' }] },
  'customer.VATNumber': {},
  placedAt: { type: 'datetime' },
  items: { type: 'collection', attributes: { price: { type: 'decimal' } } },
};
const compile = (definition) => compileRules(definition, { attributes });
const [big, gold, dear] = [
  rule('orderTotal', 'greater_than', 100),
  rule('tier', 'equals', 'au'),
  rule('price', 'greater_than', 5),
];

test.each([
  [{}, 'no rules'],
  [
    { all: [gold, { any: [big, { not: gold }] }] },
    'tier is Gold and (order total is more than 100 or not (tier is Gold))',
  ],
  [{ lhs: 'orderTotal', evaluator: 'less_than_or_equal_to', rhsKey: 'limit' }, 'order total is at most credit limit'],
  [
    rule('customer.VATNumber', 'in', ['a, b', '', 'c'], { ignoreCase: true }),
    'customer VAT number is one of "a, b", "", c (ignoring case)',
  ],
  [rule('placedAt', 'greater_than_or_equal_to', 'today - 30 days'), 'placed at is on or after 30 days ago'],
  [
    rule('placedAt', 'less_than', '2027-01-02 9am', { timeZone: 'Asia/Tokyo' }),
    'placed at is before 2027-01-02 09:00:00 in Asia/Tokyo time',
  ],
  [rule('items', 'count_at_least', 2, { where: dear }), 'there are at least 2 items where price is more than 5'],
  [rule('items', 'count_at_most', 1), 'there is at most 1 item'],
  [rule('items', 'some', undefined, { where: dear }), 'there are items where price is more than 5'],
  [rule('items', 'every', undefined, { where: dear }), 'there are only items where price is more than 5'],
  [rule('tags', 'count_at_least', 2), 'tags has at least 2 items'],
  [rule('tags', 'some', undefined, { where: rule('item', 'equals', 'a') }), 'tags has an item where item is a'],
  [
    { all: [rule('items', 'none', undefined, { where: dear }), gold] },
    '(there are no items where price is more than 5) and tier is Gold',
  ],
  [
    { outcomes: [{ name: 'vip', when: gold, value: 5, outcomes: [{ when: big, value: 9 }] }], fallback: 0 },
    'vip: when tier is Gold\n  when order total is more than 100, give 9\n  otherwise, give 5\notherwise, give 0',
  ],
])('describes %j', (definition, sentence) => {
  expect(compile(definition).describe()).toBe(sentence);
});

test('usedAttributes lists the facts to pass, from conditions and outcomes', () => {
  const where = { lhs: 'price', evaluator: 'less_than', rhsKey: 'limit' };
  const when = { all: [rule('items', 'some', undefined, { where }), rule('today', 'nil')] };
  expect(compile({ when, outcomes: [{ when: gold, value: 1 }] }).usedAttributes()).toEqual(['items', 'limit', 'tier']);
});

describe('explain', () => {
  test('gives each condition with its sentence, actual value and result', () => {
    const rules = compile({
      all: [big, gold, rule('limit', 'nil'), rule('items', 'some', undefined, { where: dear })],
    });
    const { passed, conditions } = rules.explain({
      orderTotal: '99.50',
      tier: 'au',
      limit: 'x',
      items: [{ price: 1 }, { price: 6 }],
    });
    expect(passed).toBe(false);
    expect(conditions).toMatchObject([
      {
        path: 'when.all[0]',
        sentence: 'order total is more than 100',
        actual: '99.50',
        result: 'failed',
        needed: true,
      },
      { actual: 'au', result: 'passed', needed: false },
      { actual: 'x', result: 'error', error: expect.stringContaining('must be a number') },
      {
        actual: 2,
        result: 'passed',
        items: [
          { actual: 1, result: 'failed' },
          { actual: 6, result: 'passed' },
        ],
      },
    ]);
  });

  test('calls no lazy value that pass would not', () => {
    const tier = jest.fn();
    const { conditions } = compile({ any: [big, gold] }).explain({ orderTotal: 101n, tier });
    expect(conditions.map(({ result }) => result)).toEqual(['passed', 'skipped']);
    expect(tier).not.toHaveBeenCalled();
    expect(JSON.parse(JSON.stringify(conditions))[0].actual).toBe('101');
  });
});

test("the builder's pieces are plain conditions, to keep and combine", () => {
  const builder = ruleBuilder(attributes);
  const kept = builder.attr('orderTotal').greaterThan(builder.attr('limit'));
  const rules = compile((r) =>
    r.any(
      r.not(kept),
      r.attr('items').countAtLeast(2, (item) => item.attr('price').between([1, 2n])),
      r.attr('tier').is('in', ['Gold'], { ignoreCase: true }),
      r.inZone('Asia/Tokyo', r.attr('placedAt').lessThan(new Date(0))),
    ),
  );
  expect(rules.definition.when.any).toEqual([
    { not: { lhs: 'orderTotal', evaluator: 'greater_than', rhsKey: 'limit' } },
    rule('items', 'count_at_least', '2', { where: rule('price', 'between', ['1', '2']) }),
    rule('tier', 'in', ['au'], { ignoreCase: true }),
    { all: [rule('placedAt', 'less_than', '1970-01-01T00:00:00.000Z')], timeZone: 'Asia/Tokyo' },
  ]);
});

describe('Rule', () => {
  const now = new Date('2027-01-03T12:00:00Z');

  test('works alone, on a constant', () => {
    const sunday = new Rule({ lhsParameterKey: 'day_of_week', evaluatorKey: 'equals', rhsParameterRaw: 'sun' });
    expect([sunday.evaluate({}, { now }), sunday.lhsParameterValue({}, { now }), sunday.rhsParameterValue({})]).toEqual(
      [true, 'Sunday', 'Sunday'],
    );
    expect(sunday.validate()).toEqual([]);
  });

  test('takes short names, and gives typed values', () => {
    const within = new Rule({ attributes, lhs: 'orderTotal', evaluator: 'less_than', rhsKey: 'limit' });
    const facts = { orderTotal: '5.50', limit: 9 };
    expect([within.evaluate(facts), within.lhsParameterValue(facts), within.rhsParameterValue(facts)]).toEqual([
      true,
      5.5,
      9,
    ]);
    const recent = new Rule({ attributes, ...rule('placedAt', 'between', ['today - 1 day', 'now']) });
    expect(recent.rhsParameterValue({}, { now })).toEqual([new Date('2027-01-02T00:00:00Z'), now]);
  });

  test.each([
    [{ rhsParameterKey: 'month' }, 12],
    [{ rhsParameterRaw: '0471' }, '0471'],
    [{ lhsParameterKey: 'today', rhsParameterRaw: 'Jan 2, 2026' }, new Date('2026-01-02T00:00:00Z')],
    [{ lhsParameterKey: 'month', rhsParameterRaw: ['1', '02'] }, [1, 2]],
    [{}, null],
  ])('gives the right side of the incomplete %j', (fields, value) => {
    const incomplete = new Rule(fields);
    expect(incomplete.rhsParameterValue({}, { now: new Date('2026-12-01') })).toEqual(value);
    expect(incomplete.validate().map(({ path }) => path)).toContain('evaluator');
  });

  test('says what is wrong with it, and does not evaluate then', () => {
    const wrong = new Rule({ attributes, ...rule('limit', 'equals', 'lots') });
    expect(wrong.validate()).toMatchObject([{ path: 'rhs' }]);
    expect(thrownBy(() => wrong.evaluate({})).code).toBe('INVALID_RULES');
    expect(thrownBy(() => new Rule({ lhs: 'today', lhsParameterKey: 'now' })).code).toBe('INVALID_RULES');
    expect(thrownBy(() => new Rule({ lhs: 'today', ignorecase: true })).message).toMatch(/ignoreCase/);
  });
});

test('outcomes read in the order that they count', () => {
  const described = (definition) => compile(definition).describe().split('\n');
  const parent = { when: big, value: 1, effect: 'permit' };
  const outcomes = [{ ...parent, outcomes: [{ when: gold, value: 2, effect: 'deny' }] }];
  const [when] = described(big);
  const child = '  when tier is Gold, deny, give 2';
  expect(described({ outcomes })).toEqual([`when ${when}, permit`, child, '  otherwise, give 1']);
  expect(described({ outcomes, strategy: 'first_applicable' }).slice(0, 3)).toEqual([
    `when ${when}`,
    child,
    '  otherwise, permit, give 1',
  ]);
  expect(described({ outcomes: [{ ...parent, outcomes: [{ effect: 'deny' }] }] })).toEqual([
    `when ${when}, permit, give 1`,
    '  always, deny',
  ]);
});

test('a forgotten await is named', () => {
  expect(() => compile(Promise.resolve({}) as never)).toThrow(/not a promise/);
});

test('describe says that the fallback is also for those who fail the conditions', () => {
  const rules = compileRules(
    { when: { formula: 'total > 9' }, fallback: 3 },
    { attributes: { total: { type: 'integer' } } },
  );
  expect(rules.describe()).toBe('only if total is more than 9\notherwise, or if not (total is more than 9), give 3');
  expect(rules.decide({ total: 1 })).toBe(3);
});
