import { Icon } from '../common/icon';
import { counted } from '../common/wording';
import { Button } from './controls/buttons';
import type { Saving } from './state/use-saving';

interface SaveBarProps {
  saving: Saving;
  problemCount: number;
  note: string;
  onNote(note: string): void;
  onSave(): void;
}

function statusOf({ trouble, isDirty, isSaving, isJustSaved, version }: Saving, problemCount: number) {
  if (isSaving) return { text: 'Saving…' };
  if (trouble.conflict) return { tone: 'warn', text: 'Not saved: another edit came first' };
  if (trouble.isInvalid) {
    if (problemCount) return { tone: 'bad', text: `Not saved: ${counted(problemCount, 'problem')} to fix` };
  } else if (trouble.message) return { tone: 'bad', text: `Not saved. ${trouble.message}` };
  if (isDirty) return { text: 'Unsaved changes' };
  return isJustSaved ? { tone: 'good', text: `Saved as version ${version}` } : { text: 'No changes' };
}

export function SaveBar({ saving, problemCount, note, onNote, onSave }: SaveBarProps) {
  const { tone, text } = statusOf(saving, problemCount);
  return (
    <div class="rl-save-bar">
      <p role="status" data-tone={tone}>
        {tone && <Icon name={tone === 'good' ? 'check' : 'warning'} />}
        {text}
      </p>
      <input
        class="rl-input"
        aria-label="Note for the history"
        placeholder="Note on why (optional)"
        maxLength={1000}
        value={note}
        onInput={(event) => onNote(event.currentTarget.value)}
        onKeyDown={({ key, isComposing }) => key === 'Enter' && !isComposing && onSave()}
      />
      <Button look="primary" onClick={onSave}>
        Save
      </Button>
    </div>
  );
}
