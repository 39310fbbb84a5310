export interface Boxed {
  /** A low and a high end for each dimension in turn, ends included. */
  readonly bounds: readonly number[];
  /** Differs between any two, and orders those whose bounds are equal. */
  readonly serial: number;
}

const LEAF_SIZE = 24;
const SAMPLE_SIZE = 31;

const isBefore = (a: Boxed, b: Boxed, axis: number): boolean =>
  a.bounds[axis] < b.bounds[axis] || (a.bounds[axis] === b.bounds[axis] && a.serial < b.serial);

/** A NaN in the point stands for any value. */
function holds(bounds: readonly number[], point: readonly number[]): boolean {
  for (let i = 0; i < point.length; i++) if (point[i] < bounds[2 * i] || point[i] > bounds[2 * i + 1]) return false;
  return true;
}

/**
 * Finds the boxes that hold a point, in any number of dimensions. Each branch splits its boxes at the median of one
 * bound, and knows the hull around them. An edit only follows the splits; a search rebuilds a branch that has had
 * more edits than it had boxes, which keeps the tree balanced and makes a bulk load cost one build.
 */
export class BoxTree<T extends Boxed> {
  size = 0;
  private hull: number[] = [];
  private items: T[] = [];
  private split: { axis: number; pivot: Boxed; before: BoxTree<T>; after: BoxTree<T> } | undefined = undefined;
  private editsLeft = LEAF_SIZE;

  add(item: T): void {
    this.size++;
    this.editsLeft--;
    const { bounds } = item;
    if (this.hull.length === 0) this.hull = [...bounds];
    for (let i = 0; i < bounds.length; i += 2) {
      this.hull[i] = Math.min(this.hull[i], bounds[i]);
      this.hull[i + 1] = Math.max(this.hull[i + 1], bounds[i + 1]);
    }
    if (this.split) this.sideOf(item).add(item);
    else this.items.push(item);
  }

  remove(item: T): void {
    this.size--;
    this.editsLeft--;
    if (this.split) this.sideOf(item).remove(item);
    else this.items.splice(this.items.indexOf(item), 1);
  }

  collect(point: readonly number[], found: T[]): void {
    if (this.editsLeft < 0) this.rebuild(0);
    if (!holds(this.hull, point)) return;
    if (this.split) {
      this.split.before.collect(point, found);
      this.split.after.collect(point, found);
    } else {
      for (const item of this.items) if (holds(item.bounds, point)) found.push(item);
    }
  }

  private sideOf(item: T): BoxTree<T> {
    const { axis, pivot, before, after } = this.split as NonNullable<typeof this.split>;
    return isBefore(item, pivot, axis) ? before : after;
  }

  private rebuild(firstAxis: number): void {
    const items: T[] = [];
    this.drain(items);
    this.size = 0;
    this.hull = [];
    this.items = [];
    this.split = items.length > LEAF_SIZE ? splitAtMedian(items, firstAxis) : undefined;
    for (const item of items) this.add(item);
    this.editsLeft = Math.max(LEAF_SIZE, items.length);
    this.split?.before.rebuild(this.split.axis + 1);
    this.split?.after.rebuild(this.split.axis + 1);
  }

  private drain(into: T[]): void {
    for (const item of this.items) into.push(item);
    this.split?.before.drain(into);
    this.split?.after.drain(into);
  }
}

/** On the next axis along which the boxes differ. */
function splitAtMedian<T extends Boxed>(items: readonly T[], firstAxis: number) {
  const count = Math.min(items.length, SAMPLE_SIZE);
  const sample = Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
  const axes = sample[0].bounds.map((_, i, { length }) => (firstAxis + i) % length);
  const axis = axes.find((one) => sample.some(({ bounds }) => bounds[one] !== sample[0].bounds[one])) ?? 0;
  sample.sort((a, b) => (isBefore(a, b, axis) ? -1 : 1));
  const { bounds, serial } = sample[count >> 1];
  return { axis, pivot: { bounds, serial }, before: new BoxTree<T>(), after: new BoxTree<T>() };
}
