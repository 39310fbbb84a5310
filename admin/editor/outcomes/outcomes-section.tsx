import { useState } from 'preact/hooks';
import type { Strategy, Use } from '../../../src';
import { STRATEGY_NAMES } from '../../common/wording';
import { AddButton } from '../controls/buttons';
import { Picker } from '../controls/picker';
import { Problems } from '../controls/problems';
import { marked, useTools } from '../state/context';
import { type Draft, lowestPriority, splitOutcomes } from '../state/draft';
import { problemsAt } from '../state/marks';
import type { Scope } from '../state/vocabulary';
import { Fallback, LastOutcome } from './last-resorts';
import { addOutcome, OutcomeList } from './outcome-card';
import { isCatchAll } from './overruled';

const STRATEGIES = Object.entries(STRATEGY_NAMES).map(([value, label]) => ({ value, label }));

const HINTS: Record<Use, string> = {
  decide: 'The first outcome that matches gives the result.',
  run: 'Outcomes fire from the top, and each sees what the earlier ones set.',
  authorize: 'Only a permit allows.',
};

export const OutcomesSection = marked<{ part: Draft; scope: Scope }>(({ part: draft, scope, mark }) => {
  const tools = useTools();
  const { schema, patch, focus } = tools;
  const decides = schema.uses.includes('decide');
  // It stays while its input is emptied.
  const [wantsFallback, setWantsFallback] = useState(false);
  if (draft.fallback !== undefined && !wantsFallback) setWantsFallback(true);
  const hasFallback = wantsFallback || draft.fallback !== undefined;
  const { cards, last } = splitOutcomes(draft);
  const offersLast = last || (decides && !hasFallback && !cards.some(isCatchAll) && lowestPriority(draft) === 0);

  function addFallback() {
    setWantsFallback(true);
    focus(draft.id, '[data-look=fallback] :is(input, button)');
  }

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
      <OutcomeList
        parent={draft}
        scope={scope}
        asFormula={draft.asFormula}
        firstEffectWins={draft.strategy === 'first_applicable'}
        numbering=""
      />
      {offersLast && <LastOutcome part={last ?? draft} draft={draft} scope={scope} />}
      {hasFallback && <Fallback draft={draft} mark={mark} onClose={() => setWantsFallback(false)} />}
      <div class="rl-adders">
        <AddButton onClick={() => addOutcome(draft, tools)}>Add outcome</AddButton>
        {decides && !hasFallback && (
          <AddButton icon="branch" label="Add fallback" onClick={addFallback}>
            Fallback
          </AddButton>
        )}
      </div>
    </div>
  );
});
