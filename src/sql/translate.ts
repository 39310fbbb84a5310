import { DEFAULT_STRATEGY } from '../core/outcomes/authorize';
import { withTags } from '../core/outcomes/tree';
import { notForPolicies, type Program } from '../core/program';
import { Cells, rowCell } from './cell';
import { translatorOf } from './condition';
import type { Dialect } from './dialects/dialect';
import { and, print, type Sql } from './logic';
import type { Mapping } from './mapping';
import { type Gap, Place } from './place';
import { Policy } from './policy';

export interface Request {
  readonly dialect: Dialect;
  readonly mapping: Mapping;
  /** What the target's table is called in the query, quoted. */
  readonly alias: string;
  /** Asks for the rows that a policy permits, and not for those that pass. */
  readonly authorized: boolean;
}

export interface Filter {
  /** Selects exactly the matching rows if there are no gaps, and else those and perhaps more. */
  readonly sql: string;
  readonly gaps: readonly Gap[];
}

/** Throws a `Wait` if a fact that it needs is async, and can then be started again. */
export function translate(program: Program, { dialect, mapping, alias, authorized }: Request): Filter {
  if (program.hasEffects && !authorized) throw notForPolicies();
  const { evaluation, table } = mapping;
  const context = { dialect, mapping, cells: new Cells(dialect), gaps: [] };
  const place = new Place(context, program.declaration.scope.level, evaluation, rowCell(table, alias));
  const { when, outcomes: allOutcomes, definition } = program.checked;

  function permitted(): Sql {
    const outcomes = withTags(allOutcomes, evaluation.options?.tags);
    if (!outcomes.some((outcome) => outcome.authorizes)) return false;
    evaluation.absentIsError = true;
    const guard = !when || translatorOf(when)(place, true);
    return guard !== false && and(guard, new Policy(place).permits(definition.strategy ?? DEFAULT_STRATEGY, outcomes));
  }

  const passing = () => (when ? translatorOf(when)(place, true) : evaluation.settings.emptyRulesPass);
  return { sql: print(authorized ? permitted() : passing()), gaps: context.gaps };
}
