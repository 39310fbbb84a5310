import type { Strategy, Use } from '../../../src';
import { Clause } from '../../shared/pieces';
import { STRATEGY_NAMES } from '../../shared/wording';
import { AddButton } from '../controls/buttons';
import { Picker } from '../controls/picker';
import { Problems } from '../controls/problems';
import { marked, useTools } from '../state/context';
import type { Draft } from '../state/draft';
import { problemsAt } from '../state/marks';
import type { Scope } from '../state/vocabulary';
import { addOutcome, OutcomeList } from './outcome-card';
import { ValueEditor } from './value-editor';

const STRATEGIES = Object.entries(STRATEGY_NAMES).map(([value, label]) => ({ value, label }));

const HINTS: Record<Use, string> = {
  decide: 'The first outcome that matches gives the result.',
  run: 'Outcomes fire from the top, and each sees what the earlier ones set.',
  authorize: 'Only a permit allows.',
};

export const OutcomesSection = marked<{ part: Draft; scope: Scope }>(({ part: draft, scope, mark }) => {
  const tools = useTools();
  const { schema, patch, type } = tools;
  const pickStrategy = (key: string) =>
    patch(draft, { strategy: key === 'deny_overrides' ? undefined : (key as Strategy) });
  return (
    <div class="rl-section" data-part={draft.id}>
      <div class="rl-section-head">
        <p class="rl-heading">Outcomes</p>
        <p class="rl-muted">{schema.uses.map((use) => HINTS[use]).join(' ')}</p>
      </div>
      {(schema.uses.includes('authorize') || draft.strategy) && (
        <div class="rl-fields">
          <span class="rl-word">When outcomes disagree</span>
          <Picker
            label="Strategy"
            value={draft.strategy ?? 'deny_overrides'}
            options={STRATEGIES}
            onPick={pickStrategy}
          />
          <Problems problems={problemsAt(mark, 'strategy')} />
        </div>
      )}
      <OutcomeList parent={draft} scope={scope} asFormula={draft.asFormula} numbering="" />
      <div class="rl-adders">
        <AddButton onClick={() => addOutcome(draft, tools)}>Add outcome</AddButton>
      </div>
      {(schema.uses.includes('decide') || draft.fallback !== undefined) && (
        <Clause word="Otherwise" look="fallback">
          <ValueEditor
            label="Fallback"
            shape={schema.outcome}
            mark={mark}
            path="fallback"
            value={draft.fallback}
            onChange={(fallback) => type(draft, { fallback })}
          />
        </Clause>
      )}
    </div>
  );
});
