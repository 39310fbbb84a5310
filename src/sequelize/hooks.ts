import type { BulkCreateOptions, CreateOptions, DestroyOptions, InstanceDestroyOptions, Model } from 'sequelize';
import type { Database } from './database/database';
import { reading } from './database/transactions';
import { EVERY_RECORD, retireAllOrphans, retireOrphans } from './orphans';
import { type HostModel, type ModelSource, modelSourceOf } from './sources/model-source';
import { type Call, type CallOptions, fitsColumn, ID_LENGTH } from './sources/source';
import { findWritten, type Stamped } from './store/read-rows';
import { retire } from './write';

// What happens to a record's rules when it is created or destroyed.

/** Past this many records, looking through all the sets costs less than keeping the keys. */
const MOST_KEYS = 10_000;

export const MIGRATED = new WeakSet<Database>();

/** Undefined before the first migration: there are no rules yet, and records must come and go all the same. */
async function callIfMigrated(source: ModelSource, { transaction }: CallOptions): Promise<Call | undefined> {
  const call = source.begin({ transaction });
  const { database } = call.shelf;
  if (!MIGRATED.has(database)) {
    const found = await reading(database, call.transaction, (session) =>
      session.select(database.lookFor('rules_rule_sets')),
    );
    if (found.length === 0) return undefined;
    MIGRATED.add(database);
  }
  return call;
}

function setsOf(source: ModelSource, { shelf, transaction }: Call, records: readonly Model[]): Promise<Stamped[]> {
  const ids = records.flatMap((record) => source.key.idFrom(record.dataValues) ?? []);
  const storable = ids.filter((id) => fitsColumn(id, ID_LENGTH));
  return reading(shelf.database, transaction, (session) => findWritten(session, shelf.type, storable));
}

async function startAfresh(model: HostModel, records: readonly Model[], options: CallOptions): Promise<void> {
  const source = modelSourceOf(model);
  const call = await callIfMigrated(source, options);
  const sets = call ? await setsOf(source, call, records) : [];
  if (call && sets.length) await retire(call.shelf, sets, call.transaction);
}

const isSoft = (model: HostModel, { force }: { force?: boolean }): boolean =>
  !force && (model as { _timestampAttributes?: { deletedAt?: string } })._timestampAttributes?.deletedAt !== undefined;

/** By the options of the call, which Sequelize hands to both of its hooks. */
const aboutToGo = new WeakMap<object, readonly Model[]>();
const givenKeys = new WeakMap<object, readonly Model[]>();

type BulkOptions = BulkCreateOptions & { individualHooks?: boolean };

const HOOKS = {
  async afterCreate(this: HostModel, record: Model, options: CreateOptions) {
    if (!options.ignoreDuplicates) await startAfresh(this, [record], options);
  },

  beforeBulkCreate(this: HostModel, records: Model[], options: BulkOptions) {
    const { key } = modelSourceOf(this);
    const given = records.filter((record) => key.idFrom(record.dataValues) !== undefined);
    givenKeys.set(options, given);
  },

  async afterBulkCreate(this: HostModel, records: Model[], options: BulkOptions) {
    // With these, a row may have been there already.
    if (options.ignoreDuplicates || options.updateOnDuplicate || options.individualHooks) return;
    // Except on PostgreSQL, Sequelize guesses generated keys, and guesses wrongly when some were given.
    const given = givenKeys.get(options) ?? [];
    await startAfresh(this, given.length && this.sequelize?.getDialect() !== 'postgres' ? given : records, options);
  },

  async afterDestroy(this: HostModel, record: Model, options: InstanceDestroyOptions & DestroyOptions) {
    if (isSoft(this, options) || options.individualHooks) return;
    const source = modelSourceOf(this);
    const call = await callIfMigrated(source, options);
    // The record is looked for again, since a stale copy of one with a version column deletes nothing.
    if (call) await retireOrphans(source, call, await setsOf(source, call, [record]));
  },

  async beforeBulkDestroy(this: HostModel, options: DestroyOptions) {
    if (isSoft(this, options) || options.truncate || !isPlainWhere(options.where)) return;
    const { where, transaction } = options;
    const attributes = modelSourceOf(this).key.names;
    const records = await this.unscoped().findAll({
      ...EVERY_RECORD,
      attributes,
      where,
      transaction,
      limit: MOST_KEYS,
    });
    if (records.length < MOST_KEYS) aboutToGo.set(options, records);
  },

  async afterBulkDestroy(this: HostModel, options: DestroyOptions) {
    if (isSoft(this, options)) return;
    const source = modelSourceOf(this);
    const call = await callIfMigrated(source, options);
    const records = aboutToGo.get(options);
    if (call && records) await retireOrphans(source, call, await setsOf(source, call, records));
    else if (call) await retireAllOrphans(source, call);
  },
};

/** SQL that was written for a DELETE may name the table, which a SELECT knows only by an alias. */
function isPlainWhere(where: unknown): boolean {
  if (typeof where !== 'object' || where === null || where instanceof Date || ArrayBuffer.isView(where)) return true;
  if ('val' in where || 'col' in where || 'fn' in where || 'attribute' in where) return false;
  return Reflect.ownKeys(where).every((key) => isPlainWhere(Reflect.get(where, key)));
}

export function installHooks(model: HostModel): void {
  const { hooks } = model.options as unknown as { hooks: Record<string, unknown[] | undefined> };
  for (const [name, hook] of Object.entries(HOOKS)) {
    // First, so that rules which the application's own afterCreate hook saves are not taken for an earlier record's.
    if (!hooks[name]?.includes(hook)) hooks[name] = [hook, ...(hooks[name] ?? [])];
  }
}
