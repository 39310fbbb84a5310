import { sql } from '../database/statement';
import type { WriteSession } from '../database/transactions';
import { readLatestFromNowOn, readRows } from './read-rows';
import type { SetRows } from './rows';

// A writer locks only its own sets' rows. Those are never deleted, so one that was found can be locked by its
// primary key: on MariaDB, a lock through any other key would take in the gap beside it, and stall other sets.

/** Locks those of these sets that have a row, and gives what they hold now. */
export async function lockSets(session: WriteSession, type: string, ids: readonly string[]) {
  const { sets, dialect } = session.database;
  if (dialect.name !== 'sqlite') {
    const seen = await session.select(sql`SELECT id, generation, version FROM ${sets}
      WHERE source_type = ${type} AND source_id ${dialect.among(ids)}`);
    if (seen.length === 0) return new Map<string, SetRows>();
    const locked = await session.select(sql`SELECT id, source_id, generation, version
      FROM ${sets} ${dialect.using('PRIMARY')} WHERE id ${dialect.among(seen.map(({ id }) => String(id)))}
      ORDER BY id ${dialect.forUpdate}`);
    const states = new Set(seen.map(({ id, generation, version }) => `${id} ${generation} ${version}`));
    for (const { id, source_id, generation, version } of locked) {
      if (!states.has(`${id} ${generation} ${version}`)) notePastSnapshot(session, type, String(source_id));
    }
    // One that was made since the first look is not locked.
    return readRows(
      session,
      type,
      locked.map(({ source_id }) => String(source_id)),
    );
  }
  return readRows(session, type, ids);
}

/** Makes a set's row, or waits for the writer who is making it, and locks it. */
export async function createSet(session: WriteSession, type: string, id: string): Promise<SetRows> {
  const { sets, dialect } = session.database;
  await session.change(
    sql`INSERT INTO ${sets} (source_type, source_id, version) VALUES (${type}, ${id}, 0) ${dialect.unlessPresent}`,
  );
  const visible = (await lockSets(session, type, [id])).get(id);
  if (visible) return visible;
  notePastSnapshot(session, type, id);
  return (await readRows(session, type, [id])).get(id) as SetRows;
}

function notePastSnapshot({ database, transaction, isCallers }: WriteSession, type: string, id: string): void {
  if (transaction && isCallers && database.dialect.name === 'mariadb') readLatestFromNowOn(transaction, type, id);
}
