import type { Attribute } from '../core/attributes/attribute';
import { ABSENT, readAttribute } from '../core/evaluation/facts';
import type { Evaluation } from '../core/evaluation/frame';
import type { Table } from './table';

/** The way to an item's attribute from the item. */
export const pathInItem = ({ key, spec, flat }: Attribute): string[] => (flat ? (spec.column || key).split('.') : []);

/** Tells, of each top-level attribute, whether the row gives it or the caller does. */
export class Mapping {
  constructor(
    readonly table: Table,
    /** Holds the caller's facts. */
    readonly evaluation: Evaluation,
    /** The prefix of the keys that belong to the row. */
    private readonly root: string | undefined,
  ) {}

  /** Undefined for a key outside the root. */
  pathOf(attribute: Attribute): string[] | undefined {
    const { key, spec } = attribute;
    if (spec.column || this.root === undefined) return pathInItem(attribute);
    return key.startsWith(`${this.root}.`) ? key.slice(this.root.length + 1).split('.') : undefined;
  }

  /** Whether it is the same for every row. A fact that the caller gave wins over a column, and a column over `from`. */
  isFixed(attribute: Attribute): boolean {
    const { facts, record } = this.evaluation;
    const isGiven = (name: string) => name in facts && (!(name in Object.prototype) || Object.hasOwn(facts, name));
    const [first] = attribute.key.split('.');
    const path = this.pathOf(attribute);
    const isInRow = path !== undefined && this.table.find(path[0]) !== undefined;
    const isNamed = isGiven(attribute.key) || isGiven(first);
    if (!isInRow) return isNamed || (attribute.from !== undefined && record !== undefined);
    return isNamed && readAttribute(this.evaluation, attribute) !== ABSENT;
  }
}
