import type { Columns } from '../database/dialect';
import type { Row } from '../database/session';
import { raw, type Sql, sql } from '../database/statement';
import type { WriteSession } from '../database/transactions';
import type { Layout, Piece } from './pieces';
import { asJsonRows, type SetRows, TREE_TABLES, type TreeTable } from './rows';

const TABLES = Object.keys(TREE_TABLES) as TreeTable[];

interface Placed {
  readonly piece: Piece;
  readonly row: Row;
}

const given = ({ database }: WriteSession, columns: Columns, rows: readonly Row[]): Sql =>
  database.dialect.given(columns, asJsonRows(rows));

export async function updateRows(session: WriteSession, table: Sql, columns: Columns, rows: readonly Row[]) {
  if (rows.length === 0) return;
  const names = Object.keys(columns).filter((name) => name !== 'id' && name !== 'rule_set_id');
  await session.change(session.database.dialect.update(table, given(session, columns, rows), names));
}

export async function deleteRows(session: WriteSession, table: TreeTable, rows: readonly { id: string }[]) {
  if (rows.length === 0) return;
  const { database } = session;
  const ids = rows.map(({ id }) => ({ id }));
  await session.change(database.dialect.delete(database[table], given(session, { id: 'id' }, ids)));
}

const placeOf = (row: Row): string => `${row.outcome_id ?? ''}/${row.parent_id ?? ''}/${row.position}`;

async function insertRows(session: WriteSession, table: TreeTable, placed: readonly Placed[]): Promise<void> {
  if (placed.length === 0) return;
  const { database } = session;
  const { id: _id, ...columns } = TREE_TABLES[table];
  const names = raw(Object.keys(columns).join(', '));
  const rows = placed.map(({ row }) => row);
  const place = raw(table === 'rules' ? 'outcome_id, parent_id, position' : 'parent_id, position');
  const made = await session.change<Row>(
    sql`${database.dialect.insertInto} ${database[table]} (${names})
      SELECT ${names} FROM ${given(session, columns, rows)} RETURNING id, ${place}`,
    true,
  );
  // No database promises the order of what it returns.
  const ids = new Map(made.map((row) => [placeOf(row), String(row.id)]));
  for (const { piece, row } of placed) piece.id = ids.get(placeOf(row));
}

function place(pieces: readonly Piece[], rule_set_id: string, parent?: Placed): Placed[] {
  const positions = { rules: 0, outcomes: 0 };
  return pieces.map((piece) => {
    const { table, fields, id } = piece;
    const isUnderItsLike = parent?.piece.table === table;
    const parent_id = isUnderItsLike ? parent.piece.id : undefined;
    const row: Row = { ...fields, id, rule_set_id, parent_id, position: positions[table]++ };
    if (table === 'rules') row.outcome_id = isUnderItsLike ? parent.row.outcome_id : parent?.piece.id;
    return { piece, row };
  });
}

/** Makes a set's rows say what the layout does, with one insert for each level. Each piece gets its id. */
export async function saveRows(session: WriteSession, stored: SetRows, layout: Layout): Promise<void> {
  const kept: Placed[] = [];
  let level = place([...layout.conditions, ...layout.outcomes], stored.set.id);
  while (level.length) {
    const fresh = level.filter(({ piece }) => piece.id === undefined);
    for (const placed of level) if (placed.piece.id !== undefined) kept.push(placed);
    for (const table of TABLES) await insertRows(session, table, inTable(fresh, table));
    level = level.flatMap((parent) => place(parent.piece.children, stored.set.id, parent));
  }

  for (const table of TABLES) {
    const columns = TREE_TABLES[table];
    const left = new Map<unknown, Row & { id: string }>(stored[table].map((row) => [row.id, row]));
    const changed: Row[] = [];
    for (const { row } of inTable(kept, table)) {
      const old = left.get(row.id) as Row;
      left.delete(row.id);
      if (Object.keys(columns).some((name) => row[name] !== old[name])) changed.push(row);
    }
    await updateRows(session, session.database[table], columns, changed);
    await deleteRows(session, table, [...left.values()]);
  }
}

const inTable = (placed: readonly Placed[], table: TreeTable): Placed[] =>
  placed.filter(({ piece }) => piece.table === table);
