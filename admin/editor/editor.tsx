import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { ConflictNotice, Notice, Summary } from '../common/pieces';
import type { Conflict, EditorSetup, Review } from '../common/protocol';
import { Conditions } from './conditions/group';
import { Button } from './controls/buttons';
import { Problems } from './controls/problems';
import { OutcomesSection } from './outcomes/outcomes-section';
import { SaveBar } from './save-bar';
import { MatchesCard } from './side/matches';
import { TryIt, useTrial } from './side/try-it';
import { MarksContext, ToolsContext } from './state/context';
import { type Draft, readDraft } from './state/draft';
import { type About, countProblems, marksOf } from './state/marks';
import { Server } from './state/server';
import { makeTools } from './state/tools';
import { useAnswer } from './state/use-answer';
import { useDragging } from './state/use-dragging';
import { type Steps, useHistory } from './state/use-history';
import { type Saving, useSaving } from './state/use-saving';
import { rootScope } from './state/vocabulary';
import { type Written, writeDraft } from './state/write';
import { Toolbar } from './toolbar';

const REVIEW_PAUSE_MS = 200;
/** Past this, the styles let the browser skip the rows that are off the screen. */
const MANY_PARTS = 100;

export interface EditorProps {
  setup: EditorSetup;
  firstDraft: Draft;
  firstVersion: number | undefined;
  field: HTMLTextAreaElement;
  root: ShadowRoot;
}

/** The sentence and the issues come from the server, so that they are the very ones that a save would give. */
function useReview(written: Written, server: Server, first: Review) {
  const [last] = useState<{ review: About<Review> }>({ review: { about: written.owners, said: first } });
  const question = useMemo(
    () => async () => ({
      about: written.owners,
      said: await server.ask<Review>('review', { definition: written.definition }),
    }),
    [written, server],
  );
  const { answer, refusal, isStale } = useAnswer(question, REVIEW_PAUSE_MS);
  last.review = answer ?? last.review;
  return { review: last.review, refusal, isStale };
}

/** Inside a text field, the keys keep their usual work. */
function useUndoKeys(root: ShadowRoot, { undo, redo }: Steps): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: Event) => {
      const { ctrlKey, metaKey, shiftKey, key, target } = event as KeyboardEvent;
      if (!(ctrlKey || metaKey) || key.toLowerCase() !== 'z' || (target as Element).matches('input, textarea')) return;
      event.preventDefault();
      (shiftKey ? redo : undo)();
    };
    root.addEventListener('keydown', onKeyDown);
    return () => root.removeEventListener('keydown', onKeyDown);
  }, [root, undo, redo]);
}

/** Leads to what stopped a save, once for each refusal, when its problems have been drawn. */
function useAttention(root: ShadowRoot, trouble: Saving['trouble'], isReady: boolean): void {
  const attended = useRef(trouble);
  useEffect(() => {
    if (!isReady || attended.current === trouble) return;
    attended.current = trouble;
    if (!trouble.isInvalid && !trouble.conflict) return;
    root.querySelector<HTMLElement>('input[aria-invalid], textarea[aria-invalid], button[data-invalid]')?.focus();
    root.querySelector('.rl-sides, .rl-problems [data-tone=bad]')?.scrollIntoView({ block: 'center' });
  }, [root, trouble, isReady]);
}

export function Editor({ setup, firstDraft, firstVersion, field, root }: EditorProps) {
  const { schema, savedBy, canTest, targetTitle } = setup;
  const history = useHistory(firstDraft);
  const { draft, steps } = history;
  const server = useMemo(() => new Server(setup.urls), [setup]);
  const tools = useMemo(() => makeTools(schema, steps, root), [schema, steps, root]);
  const scope = useMemo(() => rootScope(schema), [schema]);
  const written = useMemo(() => writeDraft(draft), [draft]);
  const { review, refusal, isStale } = useReview(written, server, setup.review);
  const trial = useTrial(written, server, schema);
  const saving = useSaving({ setup, server, written, field, firstVersion });
  const [note, setNote] = useState('');
  const { conflict, message, isInvalid: isStrict = false } = saving.trouble;
  const marks = useMemo(() => marksOf(review, trial.answer, isStrict), [review, trial.answer, isStrict]);
  const { sentence, issues, usedAttributes } = review.said;
  const hasOutcomes =
    schema.uses.length > 0 || draft.outcomes.length > 0 || draft.fallback !== undefined || !!draft.strategy;
  useUndoKeys(root, steps);
  useDragging(root, steps);

  useAttention(root, saving.trouble, !isStale);

  async function save(expectedVersion?: number) {
    if (await saving.save(note, expectedVersion)) setNote('');
  }

  function takeTheirs(theirs: Conflict) {
    saving.adopt(theirs);
    steps.change(() => readDraft(theirs.definition));
  }

  return (
    <ToolsContext.Provider value={tools}>
      <MarksContext.Provider value={marks}>
        <div
          class="rl-editor"
          data-side={canTest || undefined}
          data-large={written.owners.size > MANY_PARTS || undefined}
        >
          <div class="rl-main">
            {savedBy === 'form' && message && (!isStrict || issues.length > 0) && <Notice tone="bad">{message}</Notice>}
            {conflict && (
              <ConflictNotice conflict={conflict} draftSentence={sentence}>
                {savedBy === 'editor' ? (
                  <Button look="primary" onClick={() => save(conflict.version)}>
                    Save my draft over theirs
                  </Button>
                ) : (
                  <span>Saving again replaces their version with your draft.</span>
                )}
                <Button onClick={() => takeTheirs(conflict)}>Use their version</Button>
              </ConflictNotice>
            )}
            <div class="rl-card rl-sheet">
              <Toolbar history={history} server={server} />
              <div class="rl-section">
                {hasOutcomes && <p class="rl-heading">Applies when</p>}
                <Conditions
                  part={draft.when}
                  scope={scope}
                  asFormula={draft.asFormula}
                  look={hasOutcomes ? 'inline' : 'root'}
                  whenEmpty={hasOutcomes ? 'Always' : 'No conditions yet. Add one to say when these rules pass.'}
                />
                <Problems problems={marks(draft).problems?.filter(({ path }) => !/^(fallback|strategy)/.test(path))} />
              </div>
              {hasOutcomes && <OutcomesSection part={draft} scope={scope} />}
              <Summary text={sentence} isLive>
                {issues.length > 0 && <p class="rl-muted">Unfinished parts are left out.</p>}
                {refusal && <p class="rl-muted">This may be out of date. {refusal.message}</p>}
              </Summary>
            </div>
            {savedBy === 'editor' && (
              <SaveBar
                saving={saving}
                problemCount={countProblems(review)}
                note={note}
                onNote={setNote}
                onSave={() => save()}
              />
            )}
          </div>
          {canTest && (
            <div class="rl-side">
              {targetTitle && <MatchesCard title={targetTitle} written={written} server={server} />}
              <TryIt trial={trial} used={usedAttributes} />
            </div>
          )}
        </div>
      </MarksContext.Provider>
    </ToolsContext.Provider>
  );
}
