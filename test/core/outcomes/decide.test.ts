import { compileRules } from 'sequelize-rules/core';
import { refusal, rule } from '../../support/asking';

const attributes = { kg: { type: 'decimal' }, zone: {} };
const over = (kg) => rule('kg', 'greater_than', kg);
const shipping = {
  when: rule('zone', 'not_equals', 'closed'),
  outcomes: [
    {
      name: 'heavy',
      when: over(10),
      value: 20,
      tags: ['freight'],
      outcomes: [{ name: 'pallet', when: over(100), value: 90 }],
    },
    { name: 'pick-up', when: rule('zone', 'equals', 'home'), value: 0, priority: 1 },
    { when: over(1), value: 20 },
  ],
  fallback: 5,
};
const rules = compileRules(shipping, { attributes });

test.each([
  [{ kg: 200 }, 90, [90, 20, 20], ['heavy', 'pallet']],
  [{ kg: 50, zone: 'home' }, 0, [0, 20, 20], ['pick-up']],
  [{ kg: 2 }, 20, [20], ['outcome 3']],
  [{ kg: 1 }, 5, [], []],
  [{ kg: 200, zone: 'closed' }, 5, [], []],
  [{ kg: 'junk' }, null, [], []],
  [{ kg: 'junk', zone: 'home' }, 0, [0], ['pick-up']],
  [{ kg: 2, zone: {} }, null, [], []],
])('%j decides %j', (facts, value, values, path) => {
  expect([rules.decide(facts), rules.decideAll(facts), rules.explain(facts).path]).toEqual([value, values, path]);
});

test('tags keep only some top-level outcomes', () => {
  expect([200, 2].map((kg) => rules.decide({ kg, zone: 'home' }, { tags: ['freight'] }))).toEqual([90, 5]);
});

test('possibleValues gives each constant once, the fallback last', () => {
  expect(rules.possibleValues()).toEqual([0, 90, 20, 5]);
});

describe('declared values', () => {
  const outcome = {
    type: 'object',
    attributes: { rate: { type: 'decimal' }, until: { type: 'date' }, opens: { type: 'time' }, codes: { list: true } },
  };
  const options = { attributes, outcome, timeZone: 'Asia/Tokyo' };

  test('are read as typed, and come back as JS values', () => {
    const value = { rate: '€ 7,50', until: 'today + 1 week', opens: '9am', codes: 471 };
    expect(
      compileRules({ outcomes: [{ value }] }, options).decide({}, { now: new Date('2027-01-01T00:00:00Z') }),
    ).toEqual({
      rate: 7.5,
      until: new Date('2027-01-07T15:00:00Z'),
      opens: '09:00:00',
      codes: ['471'],
    });
  });

  test.each([
    [{ rate: '9007199254740993' }, /more digits/],
    [{ rat: 1 }, /Did you mean "rate"/],
    [{ until: '*-01-01' }, /no single date/],
    [5, /An object is needed/],
  ])('refuse %j', (value, reason) => {
    expect(refusal({ outcomes: [{ value }] }, options)[0]).toMatch(reason);
  });
});

test('a caller cannot change a value for the next one', () => {
  const boxed = compileRules({ fallback: JSON.parse('{"sizes":[1],"__proto__":{"a":1}}') }, { attributes });
  boxed.decide().sizes.push(2);
  expect(JSON.stringify(boxed.decide())).toBe('{"sizes":[1],"__proto__":{"a":1}}');
});

test('uses limits what outcomes may hold', () => {
  const definition = { outcomes: [{ value: 1, effect: 'permit', set: { kg: 1 } }], strategy: 'first_applicable' };
  const paths = refusal(definition, { attributes, uses: ['decide'] }).map((issue) => issue.split(':')[0]);
  expect(paths).toEqual(['outcomes[0].set', 'outcomes[0].effect', 'strategy']);
});
