import { DAY } from '../../core/time/calendar';
import type { Zone } from '../../core/time/zone';
import type { Dialect } from '../dialects/dialect';
import { and, choose } from '../logic';
import type { StoredText } from './stored';
import { numberLine, type Timeline, timeLine, withTextBounds } from './timeline';
import { daysOfWalls, instantsOfWalls, wallsOfInstants } from './zones';

// Dates and times that are kept as text. Each takes text that is known to spell one.

/** Days or instants. Text with no offset is a wall time in `zone`. */
export function isoLine(dialect: Dialect, stored: StoredText, unit: 'date' | 'datetime', zone: Zone): Timeline {
  const { sql, indexed } = stored;
  const suffix = dialect.trim(`substr(${sql}, 17)`, 'start', ':.0123456789 ');
  const wall = dialect.wallOf(`rtrim(substr(substr(${sql}, 1, length(${sql}) - length(${suffix})), 1, 23))`);
  const signed = dialect.concat(`replace(replace(${suffix}, ':', ''), 'Z', '+')`, "'00'");
  // +05:30 is read as the number 530, which is 5.3 hours and 12 minutes.
  const hundreds = dialect.toInteger(`substr(${signed}, 1, 5)`);
  const walls = numberLine(wall);
  const instants = numberLine(`(${wall} - ${hundreds} * 36000 - ${hundreds} % 100 * 24000)`);
  const [local, absolute] =
    unit === 'date'
      ? [daysOfWalls(walls), daysOfWalls(wallsOfInstants(instants, zone, dialect.lookUp))]
      : [instantsOfWalls(walls, zone, dialect.lookUp), instants];
  const isLocal = `length(${suffix}) = 0`;
  const line: Timeline = {
    within: (spans) => choose([[isLocal, () => local.within(spans)]], () => absolute.within(spans)),
    number: () => `CASE WHEN ${isLocal} THEN ${local.number()} ELSE ${absolute.number()} END`,
  };
  return indexed ? withTextBounds(line, indexed, unit === 'date' ? DAY : 1) : line;
}

export function clockLine(dialect: Dialect, { sql, indexed }: StoredText): Timeline {
  const padded = dialect.concat(sql, "':00'");
  const [hours, minutes, seconds] = [1, 4, 7].map((from) => dialect.toInteger(`substr(${padded}, ${from}, 2)`));
  const exact = numberLine(`(${hours} * 3600 + ${minutes} * 60 + ${seconds})`);
  if (!indexed) return exact;
  return {
    ...exact,
    within(spans) {
      // `09:00` sorts before `09:00:00`.
      const rough = spans.length === 1 ? [{ start: spans[0].start - 1, end: spans[0].end }] : undefined;
      return and(!rough || timeLine(indexed, '').within(rough), exact.within(spans));
    },
  };
}
