import type { Zone } from '../../core/time/zone';
import type { ValueType } from '../../core/types/value-type';
import type { Cell, StoredList } from '../cell';
import type { Dialect } from '../dialects/dialect';
import { and, any, type Branch, choose, countOf, ERROR, exists, not, print, type Sql, settled } from '../logic';
import { NumberValue } from '../values/numbers';
import { type Reading, readingsOf } from '../values/read';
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
    return exists(items, this.onMember(items, test, false));
  }

  every(test: MemberTest): Sql {
    const items = this.stored.items();
    return not(exists(items, not(settled(this.onMember(items, test, false), true))));
  }

  /** Whether each test, no two of which hold of one member, holds of some member. One subquery serves them all. */
  hasEach(tests: readonly MemberTest[]): Sql {
    if (tests.length <= 1) return tests.length === 0 || this.some(tests[0]);
    const items = this.stored.items();
    const which: MemberTest = (member, position) =>
      `CASE ${tests.map((test, i) => `WHEN ${print(test(member, position))} THEN ${i}`).join(' ')} END`;
    return `${countOf(items, true, `DISTINCT ${this.onMember(items, which, ERROR)}`)} = ${tests.length}`;
  }

  private readings({ stored }: Cell): Reading[] {
    return readingsOf(stored, { dialect: this.dialect, type: this.type as ValueType, zone: this.zone });
  }

  private onMember({ cell, position }: { cell: Cell; position?: string }, test: MemberTest, otherwise: Sql): Sql {
    const branches = this.readings(cell).map(
      ({ when, value }): Branch => [when, () => test(value, position as string)],
    );
    return choose([[cell.stored.isNull, () => otherwise], ...branches], () => otherwise);
  }
}
