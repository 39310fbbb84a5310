import type { Zone } from '../../core/time/zone';
import { stringType } from '../../core/types/string';
import type { ValueType } from '../../core/types/value-type';
import type { Cell, Items, StoredList } from '../cell';
import type { Dialect } from '../dialects/dialect';
import { and, any, type Branch, choose, countOf, exists, not, type Sql, settled } from '../logic';
import { NumberValue } from '../values/numbers';
import { type Reading, readingsOf } from '../values/read';
import { canHold } from '../values/text';
import type { Value } from '../values/value';

type MemberTest = (member: Value, position: string) => Sql;

/** A count that the database has made. */
export const counted = (dialect: Dialect, sql: string): NumberValue =>
  new NumberValue(dialect, { sql, precision: 'integer' });

/** A list or collection of the row's. No test is true of a null member. */
export class RowList {
  constructor(
    readonly stored: StoredList,
    private readonly dialect: Dialect,
    /** Undefined for a collection. */
    private readonly type: ValueType | undefined,
    private readonly zone: Zone,
  ) {}

  get length(): NumberValue {
    return counted(this.dialect, this.stored.length ?? countOf(this.stored.items(), true));
  }

  isEmpty(): Sql {
    return this.stored.length ? `${this.stored.length} = 0` : not(exists(this.stored.items(), true));
  }

  hasUnreadable(): Sql {
    const items = this.stored.items();
    const isReadable = this.type ? any(this.readings(items.cell).map(({ when }) => when)) : items.cell.isObject;
    return exists(items, and(items.cell.stored.hasValue, not(isReadable)));
  }

  some(test: MemberTest): Sql {
    const items = this.stored.items();
    return exists(items, this.onMember(items, test));
  }

  holdsAny(operands: readonly unknown[]): Sql {
    const { holdsAny } = this.stored;
    if (!holdsAny || this.type !== stringType) return this.some((member) => member.among(operands));
    return holdsAny((operands as string[]).filter((value) => canHold(this.dialect, value)));
  }

  every(test: MemberTest): Sql {
    const items = this.stored.items();
    return not(exists(items, not(settled(this.onMember(items, test), true))));
  }

  /** How many different members equal one of these. */
  countAmong(operands: readonly unknown[]): string {
    const items = this.stored.items();
    const isFirst: MemberTest = (member, position) =>
      not(this.some((other, otherPosition) => and(`${otherPosition} < ${position}`, member.against('=', other))));
    return countOf(
      items,
      this.onMember(items, (member, position) => and(isFirst(member, position), member.among(operands))),
    );
  }

  private readings({ stored }: Cell): Reading[] {
    return readingsOf(stored, { dialect: this.dialect, type: this.type as ValueType, zone: this.zone });
  }

  private onMember({ cell, position }: Items, test: MemberTest): Sql {
    const branches = this.readings(cell).map(
      ({ when, value }): Branch => [when, () => test(value, position as string)],
    );
    return choose([[cell.stored.isNull, () => false], ...branches], () => false);
  }
}
