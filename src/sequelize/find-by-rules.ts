import type { FindOptions, Model, Transaction } from 'sequelize';
import { misconfigured } from '../core/errors';
import { Evaluation } from '../core/evaluation/frame';
import { finish } from '../core/evaluation/waiting';
import type { IndexEntry } from '../core/matching/program-index';
import { ASK_KEYS, type AskOptions, SETTING_KEYS } from '../core/settings';
import { isObject } from '../core/values';
import { quote } from '../core/wording';
import { freshIndex, indexIfAny } from './cache/record-index';
import type { Shelf } from './cache/shelf';
import { reading } from './database/transactions';
import type { ModelSource } from './sources/model-source';
import type { Call } from './sources/source';
import { listWritten } from './store/read-rows';
import { withCondition } from './with-condition';

// The index says which rule sets pass, and one query then finds their records, so that `order`, `limit`, `include`
// and scopes mean what they mean to `findAll`.

type Candidate = Pick<IndexEntry<string>, 'id' | 'program' | 'readsRecord'>;

interface Shortlist {
  readonly candidates: readonly Candidate[];
  /** Every set that has been written. Undefined if the database is to tell which records have none. */
  readonly written: readonly string[] | undefined;
}

/** Up to this many, naming the sets that fail is cheaper than asking which records have none. */
const MOST_NAMED = 2_000;
const MOST_TRIES = 3;

/** Not `schema`, which says where our tables are: to `findAll` it would say where the model's is. */
const OWN_KEYS = ['now', 'tags', ...SETTING_KEYS];

export async function findByRules(source: ModelSource, facts: unknown, options: FindOptions & AskOptions = {}) {
  if (!isObject(options as unknown)) throw misconfigured(`Options must be an object, not ${quote(options)}.`);
  const pick = (own: boolean) => Object.entries(options).filter(([key]) => OWN_KEYS.includes(key) === own);
  const asking: AskOptions = Object.fromEntries(pick(true));
  const call = source.begin({ ...asking, transaction: options.transaction }, ASK_KEYS);
  const { shelf, settings, transaction } = call;
  const finding: FindOptions = { ...Object.fromEntries(pick(false)), transaction };
  const { declaration, key } = source;
  const evaluation = new Evaluation(declaration.scope.level, facts, settings, asking, undefined, true);
  const find = async (shortlist: Shortlist) => {
    const passing = await passingIds(source, shortlist.candidates, evaluation, finding);
    const condition = conditionFor(source, call, passing, shortlist.written);
    return source.model.findAll({ ...finding, where: withCondition(finding.where, condition) });
  };
  if (transaction) return find(await shortlistWithin(transaction, shelf, source, evaluation));

  let index = await freshIndex(shelf, declaration, settings.maxStaleMs);
  for (let tries = 1; ; tries++) {
    const { programs, stamps } = index;
    const canAsk = key.columns.length === 1 && key.columns[0].castsAlike && tries < MOST_TRIES;
    const asksDatabase = settings.emptyRulesPass && canAsk && stamps.size > MOST_NAMED;
    const { additions, ...shortlist } = await finish(() => ({
      candidates: programs.candidates(evaluation),
      written: asksDatabase ? undefined : settings.emptyRulesPass ? [...stamps.keys()] : [],
      additions: index.additions,
    }));
    const records = await find(shortlist);
    if (!asksDatabase) return records;
    // A record whose first rules the database had, and the index had not, was left out untested.
    const asked = index;
    index = await freshIndex(shelf, declaration, 0);
    if (index === asked && index.additions === additions) return records;
  }
}

/** The shared index serves for the sets that the transaction sees in the same state. The rest are read and tested. */
async function shortlistWithin(
  transaction: Transaction,
  shelf: Shelf,
  { declaration }: ModelSource,
  evaluation: Evaluation,
): Promise<Shortlist> {
  const all = await reading(shelf.database, transaction, (session) => listWritten(session, shelf.type));
  const index = indexIfAny(shelf, declaration);
  const { known, indexed } = await finish(() => ({
    indexed: index?.programs.candidates(evaluation) ?? [],
    known: new Set(all.flatMap(({ id, stamp }) => (index?.stamps.get(id) === stamp ? [id] : []))),
  }));
  const written = all.map(({ id }) => id);
  const others = written.filter((id) => !known.has(id));
  const setOf = await shelf.readWithin(transaction, others);
  const read = others.map((id) => {
    const program = setOf(id).programFor(declaration);
    return { id, program, readsRecord: program.usedAttributes().some(({ from }) => from) };
  });
  return { candidates: [...indexed.filter(({ id }) => known.has(id)), ...read], written };
}

async function passingIds(
  source: ModelSource,
  all: readonly Candidate[],
  evaluation: Evaluation,
  finding: FindOptions,
) {
  // A policy is refused, and an error thrown, only for a record that the query could have found.
  const { errorsAreFalse, missingAttributesAreNull } = evaluation.settings;
  const mayThrow = !errorsAreFalse || !missingAttributesAreNull;
  const needsRecord = ({ readsRecord, program }: Candidate) => readsRecord || program.hasEffects || mayThrow;
  const records = await recordsFor(source, all.filter(needsRecord), finding);
  const passing = new Set<string>();
  for (const candidate of all) {
    const { id, program } = candidate;
    if (needsRecord(candidate) && !records.has(id)) continue;
    if (candidate.readsRecord) evaluation.turnTo(records.get(id), source.declaration.scope.level);
    const test = () => program.passes(evaluation);
    const result = finish(test);
    if (typeof result === 'boolean' ? result : await result) passing.add(id);
  }
  return passing;
}

/** With every column, whatever the query or its scope selects, because `from` may read any. */
function recordsFor(source: ModelSource, candidates: readonly Candidate[], finding: FindOptions) {
  const { attributes, order: _order, group: _group, having: _having, lock: _lock, ...rest } = finding;
  const computed = (Array.isArray(attributes) ? attributes : (attributes?.include ?? [])).filter(Array.isArray);
  const every = { attributes: [...Object.keys(source.model.getAttributes()), ...computed] };
  const unpaged = { limit: null, offset: null, raw: false, plain: false, rejectOnEmpty: false };
  const ids = candidates.map(({ id }) => id);
  return source.findRecords(ids, { ...rest, ...every, ...unpaged } as unknown as FindOptions) as Promise<
    Map<string, Model>
  >;
}

function conditionFor(
  { key, sequelize, type }: ModelSource,
  { shelf, settings }: Call,
  passing: ReadonlySet<string>,
  written: readonly string[] | undefined,
): string {
  if (!settings.emptyRulesPass) return key.amongSql(passing);
  if (written) return `NOT ${key.amongSql(written.filter((id) => !passing.has(id)))}`;
  const { database } = shelf;
  const hasRules = `SELECT 1 FROM ${database.table('rules_rule_sets')} AS rules_head
    WHERE rules_head.source_type = ${sequelize.escape(type)} AND rules_head.version > 0
    AND rules_head.source_id = ${database.dialect.asText(key.columnSql(key.columns[0]))}`;
  return `(${key.amongSql(passing)} OR NOT EXISTS (${hasRules}))`;
}
