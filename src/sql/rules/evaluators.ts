import { isReversed } from '../../core/evaluators/order';
import type { Moment } from '../../core/types/moment';
import type { ValueType } from '../../core/types/value-type';
import type { Search } from '../dialects/dialect';
import { all, and, choose, MIRRORED, type Operator, or, type Sql, untranslatable } from '../logic';
import { MomentValue } from '../values/moments';
import { TextValue } from '../values/text';
import { Fixed, type Value } from '../values/value';
import { RowList } from './row-list';
import type { Sides } from './sides';

// The built-in evaluators, by key. Nulls, errors and `not_` never reach them.

type Single = Value | Fixed;
type List = RowList | Fixed<readonly unknown[]>;

/** At least one side is of the row. */
export type Translation = (left: never, right: never, sides: Sides) => Sql;

export function compare(left: Single, operator: Operator, right: Single): Sql {
  if (left instanceof Fixed) return compare(right, MIRRORED[operator], left);
  if (!(right instanceof Fixed)) return left.against(operator, right);
  return operator === '=' ? left.among([right.value]) : left.compare(operator, right.value);
}

const withoutNulls = ({ value }: Fixed<readonly unknown[]>): unknown[] => value.filter((member) => member !== null);

function isMember(value: Single, list: List): Sql {
  if (!(list instanceof RowList)) return (value as Value).among(withoutNulls(list));
  return value instanceof Fixed ? list.holdsAny([value.value]) : list.some((member) => compare(member, '=', value));
}

function overlap(left: List, right: List): Sql {
  if (!(left instanceof RowList)) return overlap(right, left);
  return right instanceof RowList ? left.some((member) => isMember(member, right)) : left.holdsAny(withoutNulls(right));
}

/** Up to this many, each is looked for by itself, which an index can do. */
const FEW = 2;

function includesAll(left: List, right: List, { node }: Sides): Sql {
  if (right instanceof RowList) return right.every((member) => isMember(member, left));
  if (right.value.includes(null)) return false;
  const { keyOf } = node.rhsType as ValueType;
  const distinct = new Map(right.value.map((operand) => [keyOf(operand), operand]));
  distinct.delete(undefined);
  // An operand with no key, such as a whole day, may share a member with another.
  const wide = right.value.filter((operand) => keyOf(operand) === undefined);
  const holdsEach = (operands: unknown[]) => all(operands.map((operand) => isMember(new Fixed(operand), left)));
  const points = [...distinct.values()];
  // Counting compares the members with each other, which SQL cannot do for every kind of text or day.
  const counts = points.length > FEW && !node.condition.ignoreCase && node.type?.key !== 'date';
  const holdsPoints = counts ? `${(left as RowList).countAmong(points)} = ${points.length}` : holdsEach(points);
  return and(holdsPoints, holdsEach(wide));
}

function sameItems(left: List, right: List): Sql {
  if (!(left instanceof RowList)) return sameItems(right, left);
  if (right instanceof RowList) {
    const hasTwin = (member: Value, position: string) =>
      right.some((other, otherPosition) => and(`${position} = ${otherPosition}`, compare(member, '=', other)));
    return and(compare(left.length, '=', right.length), left.every(hasTwin));
  }
  if (right.value.includes(null)) return false;
  const isInPlace = (member: Value, position: string) =>
    choose(
      right.value.map((operand, i) => [`${position} = ${i}`, () => member.among([operand])]),
      () => false,
    );
  return and(left.length.among([right.value.length]), left.every(isInPlace));
}

type Range = Fixed<readonly [unknown, unknown]>;

const between = (value: Value, { value: [from, to] }: Range): Sql =>
  and(value.compare('>=', from), value.compare('<=', to));

function inCyclicOrder(value: Value, range: Range, { node }: Sides): Sql {
  const [from, to] = range.value;
  const wraps =
    value instanceof MomentValue
      ? value.isReversed(from as Moment, to as Moment)
      : isReversed(node.type as ValueType, from, to);
  return choose([[wraps, () => or(value.compare('>=', from), value.compare('<=', to))]], () => between(value, range));
}

const comparing = (operator: Operator) => (left: Single, right: Single) => compare(left, operator, right);

const searching = (search: Search) => (whole: TextValue | Fixed<string>, part: TextValue | Fixed<string>) =>
  TextValue.search(search, whole, part);

const counting = (operator: Operator) => (list: List, count: Single) =>
  compare(list instanceof RowList ? list.length : new Fixed(list.value.length), operator, count);

export const ON_SINGLE: Readonly<Record<string, Translation>> = {
  equals: comparing('='),
  is_true: (value: Value) => value.among([true]),
  is_false: (value: Value) => value.among([false]),
  greater_than: comparing('>'),
  greater_than_or_equal_to: comparing('>='),
  less_than: comparing('<'),
  less_than_or_equal_to: comparing('<='),
  between,
  in_cyclic_order: inCyclicOrder,
  in: isMember,
  contains: searching('contains'),
  starts_with: searching('starts_with'),
  ends_with: searching('ends_with'),
  matches: () => untranslatable('a database reads patterns differently'),
  on_day_of_week: (value: MomentValue, days: Fixed<string[]>, { zone }) => value.fallsOn(days.value, zone),
  nil: () => false,
  blank: (value: Value) => value instanceof TextValue && value.isBlank(),
};

export const ON_LIST: Readonly<Record<string, Translation>> = {
  equals: sameItems,
  contains: (list: List, value: Single) => isMember(value, list),
  contains_any: overlap,
  contains_all: includesAll,
  count_at_least: counting('>='),
  count_at_most: counting('<='),
  nil: () => false,
  blank: (list: RowList) => list.isEmpty(),
};
