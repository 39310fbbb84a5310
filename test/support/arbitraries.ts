import fc from 'fast-check';

// Random rules and facts. Values come from small pools, so that rules and facts meet often.

export const SEED = Number(process.env.TEST_SEED ?? 20_261);

/** Options for `fc.assert`. TEST_SEED and TEST_RUNS_TIMES vary them. */
export const runs = (numRuns) => ({ seed: SEED, numRuns: numRuns * Number(process.env.TEST_RUNS_TIMES ?? 1) });

export const ATTRIBUTES = {
  name: {},
  city: {},
  'customer.country': {},
  'customer.age': { type: 'integer' },
  count: { type: 'integer' },
  total: { type: 'decimal' },
  weight: { type: 'float' },
  active: { type: 'boolean' },
  born: { type: 'date' },
  seen: { type: 'datetime' },
  opens: { type: 'time' },
  tags: { list: true },
  scores: { type: 'integer', list: true },
  items: { type: 'collection', attributes: { brand: {}, price: { type: 'decimal' } } },
};

export const NOW = new Date('2026-03-08T07:30:00Z');

const TEXTS = [
  '',
  ' ',
  'a',
  'A',
  'ab',
  'a ',
  'b',
  'é',
  'É',
  'ΟΔΟΣ',
  '0471',
  '5',
  "it's",
  '"q"',
  '$1 ? :x',
  '%_\\',
  'a, b',
  '😀',
];
const INTEGERS = ['-1', '0', '1', '2', '5', '10', '9007199254740993'];
const DATES = ['2026-03-07', '2026-03-08', '2026-02-28', '2024-02-29'];
const ZONES = ['UTC', 'America/New_York', 'Asia/Kolkata'];

const WRITTEN = {
  string: TEXTS,
  integer: INTEGERS,
  decimal: [...INTEGERS, '0.1', '0.3', '2.5', '0.30000000000000000001'],
  float: ['-1', '0', '0.1', '2.5', '10'],
  boolean: ['true', 'false'],
  date: [...DATES, 'today', 'today - 1 day', 'today - 1 month', '*-03-08'],
  datetime: [
    ...DATES,
    '2026-03-08T02:30:00',
    '2026-03-08T07:30:00Z',
    '2026-03-07T23:59:59.999',
    'today',
    'now - 2 hours',
    '*-*-*T07:*:*',
  ],
  time: ['00:00:00', '02:30:00', '07:30:00', '22:00:00'],
  weekday: ['Sunday', 'Monday', 'Saturday'],
};

const INSTANTS = [
  '2026-03-08T07:30:00Z',
  '2026-03-08T04:59:59.999Z',
  '2026-03-07T23:59:59.999Z',
  '2026-03-08T00:00:00Z',
];
const DATE_OBJECTS = INSTANTS.map((iso) => new Date(iso));

const FACTS = {
  string: [...TEXTS, 5, 'οδος'],
  integer: [-1, 0, 1, 2, 5, 10, '5', '9007199254740993', 9007199254740992n],
  decimal: [-1, 0, 1, 5, 0.1, 0.3, 0.1 + 0.2, 2.5, '2.50', '10.00', '0.30000000000000000001'],
  float: [-1, 0, 0.1, 2.5, '2.5', 10],
  boolean: [true, false, 1, 'false'],
  date: [...DATES, ...DATE_OBJECTS],
  datetime: [...DATE_OBJECTS, ...INSTANTS, '2026-03-08T02:30:00'],
  time: ['00:00', '02:30:00', '07:30', '23:00:00', NOW],
};

const CONSTANTS = { today: 'date', now: 'datetime', time_of_day: 'time', day_of_week: 'weekday', month: 'integer' };
const FAMILIES = { integer: 'number', decimal: 'number', float: 'number', date: 'moment', datetime: 'moment' };
const ORDERINGS = ['less_than', 'less_than_or_equal_to', 'greater_than', 'greater_than_or_equal_to'];
const RANGES = {
  string: [
    ['A', 'b'],
    ['a', 'a'],
  ],
  date: [
    ['2026-02-28', '2026-03-07'],
    ['today - 1 month', 'today'],
    ['today', 'today - 1 day'],
  ],
  datetime: [
    ['2026-03-07', '2026-03-08T02:30:00'],
    ['now - 2 hours', 'now'],
    ['*-*-*T00:00:00', '*-*-*T05:00:00'],
  ],
  time: [['02:30:00', '07:30:00']],
  weekday: [['Monday', 'Saturday']],
  number: [
    ['0', '5'],
    ['1', '1'],
    ['-1', '2'],
    ['5', '10'],
  ],
};

const pick = (values) => fc.constantFrom(...values);
const typeOf = (spec) => spec.type ?? 'string';
const familyOf = (spec) => FAMILIES[typeOf(spec)] ?? typeOf(spec);
const sometimes = (arbitrary, freq = 4) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: freq }, { arbitrary, weight: 1 });
const defined = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

function rulesAbout(lhs, scope, depth, written) {
  const spec = scope[lhs];
  const type = typeOf(spec);
  const value = WRITTEN[type] && pick([...WRITTEN[type], ...(written[type] ?? [])]);
  const values = (minLength) => fc.array(value, { minLength, maxLength: 3 });
  const keys = (list) =>
    Object.keys(scope).filter((key) => familyOf(scope[key]) === familyOf(spec) && !!scope[key].list === list);
  const shared = {
    ignoreCase: type === 'string' ? sometimes(fc.constant(true)) : fc.constant(undefined),
    timeZone: ['moment', 'time', 'weekday'].includes(familyOf(spec))
      ? sometimes(pick(ZONES), 2)
      : fc.constant(undefined),
  };
  const rule = (evaluators, fields, more = shared) =>
    fc.record({ lhs: fc.constant(lhs), evaluator: pick(evaluators), ...fields, ...more }).map(defined);
  const byKey = (evaluators, list) => (keys(list).length ? [rule(evaluators, { rhsKey: pick(keys(list)) })] : []);

  const options = [rule(['nil', 'not_nil', 'blank', 'present'], {}, {})];
  if (spec.list || type === 'collection') {
    const count = pick(['0', '1', '2']);
    options.push(rule(['count_at_least', 'count_at_most'], { rhs: count }, {}));
    if (depth > 0) {
      const own = spec.attributes ?? { item: { type } };
      const where = conditionsIn({ ...scope, ...own }, depth - 1, written, Object.keys(own));
      options.push(rule(['some', 'every', 'none'], { where }, {}));
      options.push(rule(['count_at_least', 'count_at_most'], { rhs: count, where }, {}));
    }
    if (spec.list) {
      const sets = ['contains_any', 'contains_all', 'contains_none'];
      options.push(rule(['contains', 'not_contains'], { rhs: value }), rule(sets, { rhs: values(1) }));
      options.push(
        rule(['equals', 'not_equals'], { rhs: values(0) }),
        ...byKey(['contains'], false),
        ...byKey(sets, true),
      );
    }
    return fc.oneof(...options);
  }

  options.push(rule(['equals', 'not_equals'], { rhs: value }), rule(['in', 'not_in'], { rhs: values(0) }));
  options.push(...byKey(['equals', 'not_equals'], false), ...byKey(['in', 'not_in'], true));
  if (type === 'boolean') return fc.oneof(...options, rule(['is_true', 'is_false'], {}));
  options.push(rule(ORDERINGS, { rhs: value }), ...byKey(ORDERINGS, false));
  options.push(rule(['between', 'not_between'], { rhs: pick(RANGES[type] ?? RANGES.number) }));
  options.push(rule(['in_cyclic_order'], { rhs: fc.tuple(value, value) }));
  if (type === 'string') {
    options.push(rule(['contains', 'not_contains', 'starts_with', 'ends_with'], { rhs: value }));
    options.push(rule(['matches', 'not_matches'], { rhs: pick(['^a', 'b$', '\\d+', '^$']) }));
  }
  if (familyOf(spec) === 'moment') {
    options.push(rule(['on_day_of_week'], { rhs: fc.array(pick(WRITTEN.weekday), { minLength: 1, maxLength: 2 }) }));
  }
  return fc.oneof(...options);
}

function conditionsIn(scope, depth, written, favoured = []) {
  const keys = [...favoured, ...favoured, ...favoured, ...favoured, ...Object.keys(scope)];
  const built = new Map();
  const leaf = pick(keys).chain(
    (key) => built.get(key) ?? built.set(key, rulesAbout(key, scope, depth, written)).get(key),
  );
  let condition = leaf;
  for (let level = 0; level < depth; level++) {
    const parts = fc.array(condition, { minLength: 1, maxLength: 3 });
    const group = (kind) => fc.record({ [kind]: parts, timeZone: sometimes(pick(ZONES), 9) }).map(defined);
    condition = fc.oneof(
      leaf,
      group('all'),
      group('any'),
      condition.map((not) => ({ not })),
    );
  }
  return condition;
}

/** Valid conditions, in canonical form. `written` has more values for them to name, by type. */
export function conditions({ attributes = ATTRIBUTES, depth = 3, constants = true, written = {} } = {}) {
  const clock = Object.entries(constants ? CONSTANTS : {}).map(([key, type]) => [key, { type }]);
  return conditionsIn({ ...Object.fromEntries(clock), ...attributes }, depth, written);
}

/** Valid definitions with outcomes of every kind, for a declaration that allows them all and has no outcome type. */
export function definitions() {
  const when = conditions({ depth: 2 });
  const value = fc.oneof(pick([null, false, 0, 1.5, ...TEXTS]), fc.constant({ rate: 5, codes: ['a', null] }));
  const outcomes = (depth) =>
    fc.array(
      fc
        .record({
          name: sometimes(pick(TEXTS.slice(1)), 1),
          when: fc.option(when, { nil: undefined }),
          priority: sometimes(pick([-1, 5])),
          tags: sometimes(fc.constant(['a', 'b'])),
          value: fc.option(value, { nil: undefined }),
          set: sometimes(pick([{ count: 2 }, { name: 'a', 'customer.age': 5 }, { tags: ['b'] }])),
          repeat: sometimes(fc.constant(true), 9),
          stop: sometimes(fc.constant(true), 9),
          effect: sometimes(pick(['permit', 'deny']), 6),
          outcomes: depth ? sometimes(outcomes(depth - 1), 2) : fc.constant(undefined),
        })
        .map(defined),
      { minLength: 1, maxLength: 3 },
    );
  return fc
    .record({
      when: fc.option(conditions(), { nil: undefined }),
      timeZone: sometimes(pick(ZONES)),
      meta: sometimes(fc.constant({ owner: "it's $1", nested: { list: [1, null] } })),
      outcomes: sometimes(outcomes(2), 1),
      fallback: sometimes(value),
      strategy: sometimes(pick(['permit_overrides', 'first_applicable'])),
    })
    .map(defined);
}

function factOf(spec, junk) {
  const single = spec.attributes ? facts({ attributes: spec.attributes, junk }) : pick(FACTS[typeOf(spec)]);
  const good = spec.list || spec.attributes ? fc.array(fc.option(single, { freq: 10 }), { maxLength: 3 }) : single;
  const odd = pick(junk ? [null, undefined, {}, Number.NaN, [{}]] : [null, undefined]);
  return fc.oneof({ arbitrary: good, weight: 6 }, { arbitrary: odd, weight: 1 });
}

/** Facts with dotted keys nested; some are null or absent, and with `junk` some are of the wrong kind. */
export function facts({ attributes = ATTRIBUTES, junk = true } = {}) {
  const fields = Object.entries(attributes).map(([key, spec]) => [key, factOf(spec, junk)]);
  return fc.record(Object.fromEntries(fields)).map((flat) => {
    const nested = {};
    for (const [key, value] of Object.entries(defined(flat))) {
      const [first, second] = key.split('.');
      nested[first] = second ? { ...nested[first], [second]: value } : value;
    }
    return nested;
  });
}
