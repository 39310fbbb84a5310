import { useMemo, useState } from 'preact/hooks';
import type { Draft } from './draft';

const STEPS_KEPT = 200;
/** Keystrokes in one field that follow each other this closely are undone together. */
const TYPING_PAUSE_MS = 1000;

interface Timeline {
  past: Draft[];
  draft: Draft;
  future: Draft[];
  last?: { topic: string; at: number };
}

export interface Steps {
  /** `topic` names the field that is being typed in. */
  change(edit: (draft: Draft) => Draft, topic?: string): void;
  undo(): void;
  redo(): void;
}

function advance(timeline: Timeline, draft: Draft, topic?: string): Timeline {
  const { past, last } = timeline;
  if (draft === timeline.draft) return timeline;
  const at = Date.now();
  const continues = last && last.topic === topic && at - last.at < TYPING_PAUSE_MS;
  return {
    past: continues ? past : [...past.slice(1 - STEPS_KEPT), timeline.draft],
    draft,
    future: [],
    last: topic ? { topic, at } : undefined,
  };
}

const back = ({ past, draft, future }: Timeline): Timeline =>
  past.length
    ? { past: past.slice(0, -1), draft: past[past.length - 1], future: [draft, ...future] }
    : { past, draft, future };

const forward = ({ past, draft, future }: Timeline): Timeline =>
  future.length ? { past: [...past, draft], draft: future[0], future: future.slice(1) } : { past, draft, future };

/** The draft, with undo and redo. */
export function useHistory(first: Draft) {
  const [{ past, draft, future }, setTimeline] = useState<Timeline>({ past: [], draft: first, future: [] });
  const steps = useMemo<Steps>(
    () => ({
      change: (edit, topic) => setTimeline((timeline) => advance(timeline, edit(timeline.draft), topic)),
      undo: () => setTimeline(back),
      redo: () => setTimeline(forward),
    }),
    [],
  );
  return { draft, steps, canUndo: past.length > 0, canRedo: future.length > 0 };
}
