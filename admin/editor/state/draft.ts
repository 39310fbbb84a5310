import type { Condition, Definition, Outcome, RuleCondition } from '../../../src';
import type { Logic } from '../../common/wording';

// A definition as the editor holds it: an immutable tree whose parts keep their ids through every edit.

export interface GroupPart {
  id: number;
  kind: 'group';
  logic: Logic;
  children: ConditionPart[];
  timeZone?: string;
  /** It only holds a lone condition for the form. It is not written, so that saving unchanged rules changes nothing. */
  isBare?: boolean;
}

export type RulePart = Omit<RuleCondition, 'where'> & { id: number; kind: 'rule'; where: GroupPart };

export type FormulaPart = { id: number; kind: 'formula'; formula: string };

export type ConditionPart = GroupPart | RulePart | FormulaPart;

interface Branch {
  id: number;
  when: GroupPart;
  outcomes: OutcomePart[];
}

export interface OutcomePart extends Omit<Outcome, 'when' | 'outcomes' | 'priority'>, Branch {
  kind: 'outcome';
  /** Text while it is no whole number. */
  priority?: number | string;
  /** It is no more than a value at the end of the list, so the form shows only that. It is not written. */
  isBare?: boolean;
}

export interface Draft extends Omit<Definition, 'when' | 'outcomes'>, Branch {
  kind: 'draft';
  /** Each `when` is then empty, or one formula. */
  asFormula: boolean;
}

export type Part = ConditionPart | OutcomePart | Draft;

let lastId = 0;

export const newId = (): number => ++lastId;

export const newGroup = (logic: Logic = 'all', children: ConditionPart[] = []): GroupPart => ({
  id: newId(),
  kind: 'group',
  logic,
  children,
});

export const newRule = (): RulePart => ({ id: newId(), kind: 'rule', lhs: '', evaluator: '', where: newGroup() });

export const newFormula = (formula = ''): FormulaPart => ({ id: newId(), kind: 'formula', formula });

export const newOutcome = (fields: Outcome = {}): OutcomePart => ({
  ...fields,
  id: newId(),
  kind: 'outcome',
  when: readBlock(fields.when),
  outcomes: (fields.outcomes ?? []).map(newOutcome),
});

function readCondition(condition: Condition): ConditionPart {
  if ('lhs' in condition) return { ...condition, id: newId(), kind: 'rule', where: readBlock(condition.where) };
  if ('formula' in condition) return newFormula(condition.formula);
  if (!('not' in condition)) {
    const [logic, parts] = 'all' in condition ? (['all', condition.all] as const) : (['any', condition.any] as const);
    return { ...newGroup(logic, parts.map(readCondition)), timeZone: condition.timeZone };
  }
  const inner = readCondition(condition.not);
  if (inner.kind === 'group' && inner.logic === 'any') return { ...inner, logic: 'none' };
  if (inner.kind === 'group' && inner.logic === 'all') return { ...inner, logic: 'not_all' };
  return { ...newGroup('none', [inner]), isBare: true };
}

/** A `when` or a `where`, which the form always shows as a group. */
export function readBlock(condition: Condition | null | undefined): GroupPart {
  if (!condition) return newGroup();
  const part = readCondition(condition);
  return part.kind === 'group' ? part : { ...newGroup('all', [part]), isBare: true };
}

/** The draft's own `when`, and every outcome's. */
export const blocksOf = (branch: Branch): GroupPart[] => [branch.when, ...branch.outcomes.flatMap(blocksOf)];

/** Throws if the definition has a shape that the form cannot show. */
export function readDraft(definition: Definition): Draft {
  const { id, when, outcomes } = newOutcome({ when: definition.when, outcomes: definition.outcomes });
  const filled = blocksOf({ id, when, outcomes }).filter(({ children }) => children.length);
  const asFormula =
    filled.length > 0 &&
    filled.every(({ isBare, logic, children }) => isBare && logic === 'all' && children[0].kind === 'formula');
  const shown = outcomes.map((one, i) =>
    i === outcomes.length - 1 && isOnlyValue(one) ? { ...one, isBare: true } : one,
  );
  return { ...definition, id, kind: 'draft', when, outcomes: shown, asFormula };
}

function isOnlyValue({ id: _id, kind: _kind, isBare: _isBare, when, outcomes, value, ...rest }: OutcomePart): boolean {
  const hasMore = when.children.length || outcomes.length || Object.values(rest).some((field) => field !== undefined);
  return value !== undefined && !hasMore;
}

export const priorityOf = ({ priority }: OutcomePart): number => Number(priority) || 0;

export const lowestPriority = ({ outcomes }: Branch): number => Math.min(0, ...outcomes.map(priorityOf));

/** The outcomes that are shown as cards, and the bare value that is tried after them all. */
export function splitOutcomes(parent: Branch): { cards: OutcomePart[]; last?: OutcomePart } {
  const last = parent.outcomes.at(-1);
  const isLastResort = last?.isBare && isOnlyValue(last) && lowestPriority(parent) === 0;
  return isLastResort ? { cards: parent.outcomes.slice(0, -1), last } : { cards: parent.outcomes };
}
