import { joined, sql } from '../database/statement';
import type { WriteSession } from '../database/transactions';
import { readLatestFromNowOn, readRows } from './read-rows';
import type { SetRows } from './rows';

// A writer locks only its own sets' rows. Those are never deleted, so one that was found can be locked by its
// primary key: on MariaDB, a lock through any other key would take in the gap beside it, and stall other sets.

/** Locks those of these sets that have a row, and gives what they hold now. */
export async function lockSets(session: WriteSession, type: string, ids: readonly string[]) {
  const lock = { sqlite: lockAll, postgres: lockDirectly, mariadb: lockByKey }[session.database.dialect.name];
  // Only the locked ones are read: a row that was made meanwhile is not locked.
  return readRows(session, type, await lock(session, type, ids));
}

/** SQLite refuses its one write lock at once to a transaction that has read, and lets one that has not wait. */
async function lockAll(session: WriteSession, _type: string, ids: readonly string[]): Promise<readonly string[]> {
  if (session.isCallers) await session.run(sql`UPDATE ${session.database.sets} SET id = id WHERE 0`);
  return ids;
}

async function lockDirectly(session: WriteSession, type: string, ids: readonly string[]): Promise<string[]> {
  const { sets, dialect } = session.database;
  const locked = await session.select(sql`SELECT source_id FROM ${sets}
    WHERE source_type = ${type} AND source_id ${dialect.among(ids)} ORDER BY source_id FOR UPDATE`);
  return locked.map(({ source_id }) => String(source_id));
}

async function lockByKey(session: WriteSession, type: string, ids: readonly string[]): Promise<string[]> {
  const { sets, dialect } = session.database;
  const seen = await session.select(sql`SELECT id, generation, version FROM ${sets}
    WHERE source_type = ${type} AND source_id ${dialect.among(ids)}`);
  if (seen.length === 0) return [];
  const locked = await session.select(sql`SELECT id, source_id, generation, version
    FROM ${sets} ${dialect.using('PRIMARY')} WHERE id ${dialect.among(seen.map(({ id }) => String(id)))}
    ORDER BY id FOR UPDATE`);
  const states = new Set(seen.map(({ id, generation, version }) => `${id} ${generation} ${version}`));
  for (const { id, source_id, generation, version } of locked) {
    if (!states.has(`${id} ${generation} ${version}`)) notePastSnapshot(session, type, String(source_id));
  }
  return locked.map(({ source_id }) => String(source_id));
}

/** Makes these sets' rows, or waits for the writers who are making them, and locks them. */
export async function createSets(session: WriteSession, type: string, ids: readonly string[]) {
  if (ids.length === 0) return new Map<string, SetRows>();
  const { sets, dialect } = session.database;
  const rows = joined(ids.map((id) => sql`(${type}, ${id}, 0)`));
  await session.change(
    sql`INSERT INTO ${sets} (source_type, source_id, version) VALUES ${rows} ${dialect.unlessPresent}`,
  );
  const visible = await lockSets(session, type, ids);
  const hidden = ids.filter((id) => !visible.has(id));
  for (const id of hidden) notePastSnapshot(session, type, id);
  return new Map([...visible, ...(await readRows(session, type, hidden))]);
}

function notePastSnapshot({ database, transaction, isCallers }: WriteSession, type: string, id: string): void {
  if (transaction && isCallers && database.dialect.name === 'mariadb') readLatestFromNowOn(transaction, type, id);
}
