import type { Definition } from '../../core/definition';
import { misconfigured } from '../../core/errors';
import type { Session } from '../database/session';
import { raw, type Sql, sql } from '../database/statement';
import type { WriteSession } from '../database/transactions';
import type { SetRow } from './rows';
import { deleteRows, given } from './save-rows';

/** The layout of a snapshot's JSON. */
const FORMAT = 1;

/** The rules as one change left them. */
export interface RuleSetVersion {
  version: number;
  definition: Definition;
  by: string | null;
  note: string | null;
  at: Date;
}

export interface Authorship {
  readonly by: string | undefined;
  readonly note: string | undefined;
}

const VERSION_COLUMNS = { id: 'id', generation: 'integer', version: 'integer', definition: 'text' } as const;

export async function addVersions(
  session: WriteSession,
  states: readonly { set: SetRow; definition: Definition }[],
  { by, note }: Authorship,
): Promise<void> {
  const { versions, dialect } = session.database;
  const rows = states.map(({ set: { id, generation, version }, definition }) => ({
    id,
    generation,
    version,
    definition: JSON.stringify(definition),
  }));
  for (const part of given(session, VERSION_COLUMNS, rows)) {
    await session.change(sql`
      INSERT INTO ${versions} (rule_set_id, generation, version, definition, format, changed_by, note, created_at)
      SELECT id, generation, version, definition, ${FORMAT}, ${by}, ${note}, ${dialect.writeInstant(new Date())}
      FROM ${part}`);
  }
}

/** Only the present generation's: those before it belong to a record that is gone. */
const ofSet = ({ database }: Session, type: string, id: string): Sql =>
  sql`FROM ${database.sets} AS head JOIN ${database.versions} AS past
    ON past.rule_set_id = head.id AND past.generation = head.generation
    WHERE head.source_type = ${type} AND head.source_id = ${id}`;

/** The largest version that the column holds. */
const LAST_VERSION = 2 ** 31 - 1;

/** Newest first. */
export async function readVersions(
  session: Session,
  type: string,
  id: string,
  { before, limit }: { before?: number; limit?: number },
): Promise<RuleSetVersion[]> {
  const rows = await session.select(sql`
    SELECT past.version, format, definition, changed_by, note,
      ${session.database.dialect.readInstant('created_at')} AS created_at
    ${ofSet(session, type, id)} AND past.version < ${Math.min(before ?? LAST_VERSION, LAST_VERSION)}
    ORDER BY past.version DESC ${raw(limit === undefined ? '' : `LIMIT ${limit}`)}`);
  return rows.map((row) => {
    if (Number(row.format) !== FORMAT) {
      throw misconfigured(`Version ${row.version} of these rules is in format ${row.format}. Upgrade sequelize-rules.`);
    }
    return {
      version: Number(row.version),
      definition: JSON.parse(row.definition as string),
      by: row.changed_by as string | null,
      note: row.note as string | null,
      at: new Date(row.created_at as string | Date),
    };
  });
}

/** Removes all but the newest `keep`, and tells how many went. */
export async function pruneVersions(session: WriteSession, type: string, id: string, keep: number): Promise<number> {
  const all = await session.select(sql`SELECT past.id ${ofSet(session, type, id)} ORDER BY past.version DESC`);
  const old = all.slice(keep);
  await deleteRows(session, session.database.versions, old);
  return old.length;
}
