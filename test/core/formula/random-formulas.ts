import fc from 'fast-check';

// Random formulas over the attributes of ../../support/arbitraries. Nearly all are well typed.

const pick = (text) => fc.constantFrom(...text.split(' | '));

/** A template whose holes are arbitraries. */
const from = (texts, ...holes) => fc.tuple(...holes).map((parts) => String.raw({ raw: texts }, ...parts));

const ORDER = pick('= | != | < | <= | > | >=');
const SAME = pick('= | != | == | <>');

const WRITTEN = {
  number: pick("0 | 1 | 2 | 5 | -1 | 2.5 | 0.1 | 0.1 + 0.2 | 0.30000000000000000001 | 9007199254740993 | '5' | 1 / 3"),
  text: pick(`'' | 'a' | 'A' | 'ab' | 'b' | '5' | '0471' | "it's" | '😀' | CONCAT('a', 'b')`),
  moment: pick(
    "2026-03-08 | 2026-03-07 | 2026-03-08 2:30:00 | 2026-03-08T07:30:00Z | 2026-03-07T23:59:59.999 | '2026-03-08' | " +
      'today | now | today - 1 | now - 1 | today - DURATION(1, month) | now + DURATION(0, days) | 2026-03-09 - 1',
  ),
  time: pick("'02:30' | '7:30am' | '22:00:00'"),
  weekday: pick("'Sunday' | 'sat' | 'Monday'"),
  boolean: pick('TRUE | FALSE'),
};

const NAMED = {
  number: 'count | total | weight | customer.age | month',
  text: 'name | city | customer.country',
  moment: 'born | seen | today | now',
  time: 'opens | time_of_day',
  weekday: 'day_of_week',
  boolean: 'active',
};

function tests(names) {
  const named = (kind) => pick(names[kind]);
  const either = (kind) => fc.oneof(named(kind), WRITTEN[kind]);
  const list = (kind) => fc.array(WRITTEN[kind], { maxLength: 3 }).map((items) => `{${items.join(', ')}}`);
  const ofEachKind = Object.keys(names).flatMap((kind) => [
    from`${named(kind)} ${kind === 'boolean' ? SAME : ORDER} ${either(kind)}`,
    from`${either(kind)} ${kind === 'boolean' ? SAME : ORDER} ${named(kind)}`,
    from`CONTAINS(${named(kind)}, ${list(kind)})`,
    from`${pick('ANY | ALL')}(${list(kind)}, v, ${named(kind)} = v)`,
  ]);
  const ofLists = Object.entries({ tags: 'text', scores: 'number' }).flatMap(([key, kind]) => [
    from`CONTAINS(${either(kind)}, ${pick(key)})`,
    from`${pick(key)} ${SAME} ${fc.oneof(list(kind), pick(key))}`,
    from`${pick('ANY | ALL')}(${list(kind)}, v, CONTAINS(v, ${pick(key)}))`,
  ]);
  return fc.oneof(
    ...ofEachKind,
    ...ofLists,
    named('boolean'),
    from`${pick([...Object.values(names), 'tags', 'items'].join(' | '))} ${SAME} NULL`,
    from`CONTAINS(${either('text')}, ${named('text')})`,
    from`FIND(${WRITTEN.text}, ${named('text')}) ${SAME} NULL`,
    from`${pick('LEFT | RIGHT')}(${named('text')}, ${pick('0 | 1 | 2')}) ${SAME} ${WRITTEN.text}`,
    from`COUNT(${pick('tags | scores | items')}) ${ORDER} ${either('number')}`,
    from`${named('number')} ${pick('+ | * | /')} ${either('number')} ${ORDER} ${either('number')}`,
  );
}

function conditionsIn(names, depth) {
  const leaf = tests(names);
  if (depth === 0) return leaf;
  const part = conditionsIn(names, depth - 1);
  const x = `x${depth}`;
  const overItems = (list, own) => {
    const widened = Object.entries<string>(own).map(([kind, name]) => [kind, `${name} | ${name} | ${names[kind]}`]);
    return from`${pick(list)}, ${pick(x)}, ${conditionsIn({ ...names, ...Object.fromEntries(widened) }, depth - 1)}`;
  };
  const loop = fc.oneof(
    overItems('items', { text: `${x}.brand`, number: `${x}.price` }),
    overItems('tags', { text: x }),
    overItems('scores', { number: x }),
  );
  return fc.oneof(
    leaf,
    from`${part} ${pick('AND | OR')} ${part}`,
    from`(${part}) ${pick('AND | OR')} ${fc.oneof(part, WRITTEN.boolean)}`,
    from`NOT(${part})`,
    from`(${part}) ${SAME} ${WRITTEN.boolean}`,
    from`IF(${part}, ${WRITTEN.boolean}, ${WRITTEN.boolean})`,
    from`${pick('ANY | ALL')}(${loop})`,
    from`COUNT(FILTER(${loop})) ${ORDER} ${fc.oneof(WRITTEN.number, pick('count'))}`,
  );
}

export const formulaConditions = () => conditionsIn(NAMED, 2);

/** Formulas that parse, with any value in any place. */
export function untypedFormulas(functions) {
  const names = [...Object.values(NAMED), 'tags | scores | items | customer | v | v.price | nothing'].join(' | ');
  const odd = pick('NULL | {} | 1e308 | 1e-308 | 1e99999 | 0xFF | 100000 | days | 0001-01-01 | 9999-12-31 23:59:59');
  const operator = pick('+ | - | * | / | % | ^ | & | << | >> | = | != | < | >= | AND | OR');
  let value = fc.oneof(pick(names), odd, ...Object.values(WRITTEN));
  for (let depth = 0; depth < 3; depth++) {
    const values = fc.array(value, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(', '));
    value = fc.oneof(
      value,
      from`(${value} ${operator} ${value})`,
      from`${fc.constantFrom(...functions)}(${values})`,
      from`${pick('MAP | FILTER | ANY | ALL')}(${value}, v, ${value})`,
      fc.oneof(
        from`{${values}}`,
        from`(${value})[${value}]`,
        from`-(${value})%`,
        from`REDUCE(${value}, name, v, ${value})`,
        from`PLUCK(${value}, price)`,
        from`(${value} + DURATION(${value}, ${pick('days | month | years')}))`,
        from`CASE ${value} WHEN ${value} THEN ${value} ELSE ${value} END`,
      ),
    );
  }
  return value;
}

/** The text with a few stretches cut out or typed over. */
export function mangled(formulas) {
  const typo = fc.oneof(
    fc.constantFrom(...'()[]{},.\'"`%-/*\\\0\n\ud800', '', '/*'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), typo), { minLength: 1, maxLength: 3 });
  return fc.tuple(formulas, edits).map(([formula, all]) =>
    all.reduce((text, [place, cut, typed]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + typed + text.slice(at + cut);
    }, formula),
  );
}
