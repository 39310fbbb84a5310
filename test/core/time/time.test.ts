import fc from 'fast-check';
import { DateTime } from 'luxon';
import { compileRules } from 'sequelize-rules/core';
import { findZone } from '../../../src/core/time/zone';
import { runs } from '../../support/arbitraries';
import { rule, verdict } from '../../support/asking';

const attributes = { at: { type: 'datetime' }, day: { type: 'date' } };
const now = new Date('2027-03-29T10:00:00Z');

/** Each row: what `at` equals in Berlin, then the first instant and the last that do. */
test.each([
  ['2027-03-28', '2027-03-27T23:00:00Z', '2027-03-28T21:59:59.999Z'],
  ['2027-03-28T02:30:00', '2027-03-28T01:30:00Z', '2027-03-28T01:30:00.999Z'],
  ['2027-10-31T02:30:00', '2027-10-31T00:30:00Z', '2027-10-31T00:30:00.999Z'],
  ['2027-06-01T12:00:00.250', '2027-06-01T10:00:00.250Z', '2027-06-01T10:00:00.250Z'],
  ['2027-06-01zAsia/Tokyo', '2027-05-31T15:00:00Z', '2027-06-01T14:59:59.999Z'],
  ['today', '2027-03-28T22:00:00Z', '2027-03-29T21:59:59.999Z'],
  ['today - 1 month', '2027-02-27T23:00:00Z', '2027-02-28T22:59:59.999Z'],
  ['now - 2 days', '2027-03-27T11:00:00Z', '2027-03-27T11:00:00Z'],
  ['now - 48 hours', '2027-03-27T10:00:00Z', '2027-03-27T10:00:00Z'],
  ['*-10-31T*:*:*', '2027-10-30T22:00:00Z', '2027-10-31T22:59:59.999Z'],
  ['*-*-*T02:*:*', '2027-10-31T00:00:00Z', '2027-10-31T01:59:59.999Z'],
])('%s covers %s to %s', (rhs, first, last) => {
  const instants = [Date.parse(first) - 1, Date.parse(first), Date.parse(last), Date.parse(last) + 1];
  const answers = (evaluator) =>
    instants.map((at) =>
      verdict(attributes, rule('at', evaluator, rhs), { at: new Date(at) }, { now, timeZone: 'Europe/Berlin' }),
    );
  expect(answers('equals')).toEqual([false, true, true, false]);
  expect(answers('in')).toEqual([false, true, true, false]);
  expect(answers('less_than')).toEqual([true, false, false, false]);
  expect(answers('less_than_or_equal_to')).toEqual([true, true, true, false]);
});

test('a wildcard day that a month lacks equals nothing', () => {
  const days = ['2027-02-28', '2027-03-01', '2028-02-29'];
  expect(days.map((day) => verdict(attributes, rule('day', 'equals', '*-02-29'), { day }))).toEqual([
    false,
    false,
    true,
  ]);
});

test('a yearly season wraps', () => {
  const winter = rule('day', 'in_cyclic_order', ['*-12-01', '*-02-29']);
  const days = ['2027-11-30', '2027-12-01', '2027-02-28', '2027-03-01'];
  expect(days.map((day) => verdict(attributes, winter, { day }))).toEqual([false, true, true, false]);
});

test('moving bounds that are reversed match nothing', () => {
  expect(verdict(attributes, rule('day', 'between', ['today', 'today - 1 day']), { day: now }, { now })).toBe(false);
});

test('a date and a datetime compare by day, in the zone', () => {
  const sameDay = { lhs: 'at', evaluator: 'equals', rhsKey: 'day' };
  const facts = { at: '2027-03-09T23:30:00Z', day: '2027-03-10' };
  expect(['UTC', 'Europe/Berlin'].map((timeZone) => verdict(attributes, sameDay, facts, { timeZone }))).toEqual([
    false,
    true,
  ]);
});

test('opening hours keep to the wall clock when it changes', () => {
  const open = { all: [{ any: [rule('time_of_day', 'between', ['8:00', '8:30'])] }], timeZone: 'Europe/Berlin' };
  const instants = ['2027-03-27T07:15Z', '2027-03-28T07:15Z', '2027-03-28T06:15Z'];
  expect(instants.map((iso) => verdict({}, open, {}, { now: new Date(iso) }))).toEqual([true, false, true]);
});

test('the nearest zone wins, and one rule set serves calls in several', () => {
  const late = { now: new Date('2027-12-31T20:00:00Z') };
  const all = [
    rule('month', 'equals', 1),
    rule('day_of_month', 'equals', 31, { timeZone: 'UTC' }),
    rule('now', 'equals', '2028-01-01'),
  ];
  const rules = compileRules({ all }, { attributes });
  expect(['Asia/Tokyo', 'UTC', 'Asia/Tokyo'].map((timeZone) => rules.pass({}, { ...late, timeZone }))).toEqual([
    true,
    false,
    true,
  ]);
});

test('days of the week have an order, and are text to other text', () => {
  expect(verdict({}, rule('day_of_week', 'in_cyclic_order', ['fri', 1]), {}, { now })).toBe(true);
  expect(verdict({}, rule('day_of_week', 'greater_than', 'Friday'), {}, { now })).toBe(false);
  expect(
    verdict(
      { open: { list: true } },
      { lhs: 'day_of_week', evaluator: 'in', rhsKey: 'open' },
      { open: ['Monday'] },
      { now },
    ),
  ).toBe(true);
  expect(verdict(attributes, rule('day', 'on_day_of_week', 'Wed'), { day: '1969-12-31' })).toBe(true);
});

test('the table of offsets agrees with the calendar library', () => {
  const zones = fc.constantFrom(
    'America/Sao_Paulo',
    'Australia/Lord_Howe',
    'Pacific/Apia',
    'Africa/Casablanca',
    'Asia/Gaza',
  );
  fc.assert(
    fc.property(zones, fc.noBias(fc.integer({ min: 0, max: 60 * 365 * 48 })), (name, halfHours) => {
      const instant = halfHours * 1_800_000;
      const zone = findZone(name);
      expect(zone.offsetAt(instant)).toBe(Math.round(DateTime.fromMillis(instant, { zone: name }).offset * 60_000) + 0);
      expect(zone.wallAt(zone.instantOf(zone.wallAt(instant)))).toBe(zone.wallAt(instant));
    }),
    runs(2000),
  );
});

test('a wrapping range between two days that a month lacks keeps its order', () => {
  const wrapping = (from, to) => verdict(attributes, rule('day', 'in_cyclic_order', [from, to]), { day: '2026-02-10' });
  expect([wrapping('*-*-30', '*-*-31'), wrapping('*-02-29', '*-02-29')]).toEqual([false, false]);
  expect(wrapping('*-*-31', '*-*-30')).toBe(true);
});
