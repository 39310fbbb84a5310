import type { Columns } from '../database/dialect';
import type { Row } from '../database/session';
import { raw, type Sql, sql } from '../database/statement';
import type { WriteSession } from '../database/transactions';
import type { Layout, Piece } from './pieces';
import { type SetRows, TREE_TABLES, type TreeTable } from './rows';

const TABLES = Object.keys(TREE_TABLES) as TreeTable[];

interface Placed {
  readonly piece: Piece;
  readonly row: Row;
}

/** Unless one row is longer. */
const MOST_CHARACTERS = 1_000_000;

/** Flags are numbers, which every database takes for a boolean. */
const asJson = (row: Row): string =>
  JSON.stringify(row, (_key, value) => (typeof value === 'boolean' ? Number(value) : value));

/** The rows as the table `given`, in as many parts as keep each statement small. */
export function* given({ database }: WriteSession, columns: Columns, rows: readonly Row[]): Generator<Sql> {
  let texts: string[] = [];
  let length = 0;
  const part = () => database.dialect.given(columns, `[${texts}]`);
  for (const row of rows) {
    const text = asJson(row);
    if (length > 0 && length + text.length > MOST_CHARACTERS) {
      yield part();
      [texts, length] = [[], 0];
    }
    texts.push(text);
    length += text.length;
  }
  if (length > 0) yield part();
}

export async function updateRows(session: WriteSession, table: Sql, columns: Columns, rows: readonly Row[]) {
  const names = Object.keys(columns).filter((name) => name !== 'id' && name !== 'rule_set_id');
  for (const part of given(session, columns, rows)) {
    await session.change(session.database.dialect.update(table, part, names));
  }
}

export async function deleteRows(session: WriteSession, table: Sql, rows: readonly Row[]) {
  const ids = rows.map(({ id }) => ({ id: String(id) }));
  for (const part of given(session, { id: 'id' }, ids)) {
    await session.change(session.database.dialect.delete(table, part));
  }
}

const placeOf = (row: Row): string =>
  `${row.rule_set_id}/${row.outcome_id ?? ''}/${row.parent_id ?? ''}/${row.position}`;

async function insertRows(session: WriteSession, table: TreeTable, placed: readonly Placed[]): Promise<void> {
  const { database } = session;
  const { id: _id, ...columns } = TREE_TABLES[table];
  const names = raw(Object.keys(columns).join(', '));
  const rows = placed.map(({ row }) => row);
  const place = raw(`rule_set_id, ${table === 'rules' ? 'outcome_id, ' : ''}parent_id, position`);
  // No database promises the order of what it returns.
  const ids = new Map<string, string>();
  for (const part of given(session, columns, rows)) {
    const insert = sql`${database.dialect.insertInto} ${database[table]} (${names})
      SELECT ${names} FROM ${part} RETURNING id, ${place}`;
    for (const row of await session.change<Row>(insert, true)) ids.set(placeOf(row), String(row.id));
  }
  for (const { piece, row } of placed) piece.id = ids.get(placeOf(row));
}

function place(pieces: readonly Piece[], rule_set_id: unknown, parent?: Placed): Placed[] {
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

/** Makes each set's rows say what its layout does, with one insert for each level. Each piece gets its id. */
export async function saveRows(
  session: WriteSession,
  sets: readonly { rows: SetRows; layout: Layout }[],
): Promise<void> {
  const kept: Placed[] = [];
  let level = sets.flatMap(({ rows, layout }) => place([...layout.conditions, ...layout.outcomes], rows.set.id));
  while (level.length) {
    const fresh = level.filter(({ piece }) => piece.id === undefined);
    for (const placed of level) if (placed.piece.id !== undefined) kept.push(placed);
    for (const table of TABLES) await insertRows(session, table, inTable(fresh, table));
    level = level.flatMap((parent) => place(parent.piece.children, parent.row.rule_set_id, parent));
  }

  for (const table of TABLES) {
    const columns = TREE_TABLES[table];
    const left = new Map(sets.flatMap(({ rows }): Row[] => rows[table]).map((row) => [row.id, row]));
    const changed: Row[] = [];
    for (const { row } of inTable(kept, table)) {
      const old = left.get(row.id) as Row;
      left.delete(row.id);
      if (Object.keys(columns).some((name) => row[name] !== old[name])) changed.push(row);
    }
    await updateRows(session, session.database[table], columns, changed);
    await deleteRows(session, session.database[table], [...left.values()]);
  }
}

const inTable = (placed: readonly Placed[], table: TreeTable): Placed[] =>
  placed.filter(({ piece }) => piece.table === table);
