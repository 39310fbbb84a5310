import { DAY, dayFrom } from '../../core/time/calendar';
import { FixedZone, type Zone } from '../../core/time/zone';
import type { Dialect } from '../dialects/dialect';
import { untranslatable } from '../logic';

/** Outside these years, the offset at their nearer end is used. */
const [FIRST, LAST] = [dayFrom(1900, 1, 1) * DAY, dayFrom(2100, 1, 1) * DAY];

/** No zone has changed its clocks and changed them back in less. */
const STEP = 6 * DAY;

/** The first instant after `low` that has another offset. There must be one by `high`. */
export function changeBetween(zone: Zone, low: number, high: number): number {
  if (high - low <= 1) return high;
  const middle = Math.floor((low + high) / 2);
  const isLater = zone.offsetAt(middle) === zone.offsetAt(low);
  return isLater ? changeBetween(zone, middle, high) : changeBetween(zone, low, middle);
}

const changesByZone = new WeakMap<Zone, number[]>();

function changesOf(zone: Zone): number[] {
  let changes = changesByZone.get(zone);
  if (!changes) {
    changes = [];
    for (let at = FIRST; at < LAST; at += STEP) {
      if (zone.offsetAt(at) !== zone.offsetAt(at + STEP)) changes.push(changeBetween(zone, at, at + STEP));
    }
    changesByZone.set(zone, changes);
  }
  return changes;
}

export function fixedOffsetOf(zone: Zone): number {
  if (zone instanceof FixedZone) return zone.offset;
  return untranslatable(`it needs the day or the time of an instant in ${zone.name}, whose clocks may change`);
}

/** A zone's offset at an instant or a wall time. With `lookUp`, its changes are written into the query. */
export function offsetAt(number: string, of: 'instant' | 'wall', zone: Zone, lookUp?: Dialect['lookUp']): string {
  if (!lookUp || zone instanceof FixedZone) return `(${fixedOffsetOf(zone)})`;
  const changes = changesOf(zone);
  const offsets = [FIRST, ...changes].map((at) => zone.offsetAt(at));
  // A wall time that is skipped or repeated has the offset from before the change.
  const edges = changes.map((at, i) => at + (of === 'wall' ? Math.max(offsets[i], offsets[i + 1]) : 0));
  return edges.length ? lookUp(number, edges, offsets) : `(${offsets[0]})`;
}
