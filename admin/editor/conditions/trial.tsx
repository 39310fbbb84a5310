import { Icon } from '../../common/icon';
import type { Mark, Trial } from '../state/marks';

const ITEMS_SHOWN = 10;

const RESULTS = {
  passed: { tone: 'good', icon: 'check', word: 'Passed' },
  failed: { tone: 'bad', icon: 'close', word: 'Failed' },
  error: { tone: 'warn', icon: 'warning', word: 'Error' },
  skipped: { tone: 'plain', icon: 'minus', word: 'Not needed' },
} as const;

export function showValue(value: unknown): string {
  if (value === null || value === undefined) return 'no value';
  if (value === '') return '""';
  if (typeof value !== 'object') return String(value).replace(/^(\d{4}-\d\d-\d\d)T(?=\d\d:)/, '$1 ');
  if (!Array.isArray(value)) {
    return Object.entries(value)
      .map(([key, field]) => `${key}: ${showValue(field)}`)
      .join(', ');
  }
  if (value.length === 0) return 'an empty list';
  return value.slice(0, ITEMS_SHOWN).map(showValue).join(', ') + (value.length > ITEMS_SHOWN ? '…' : '');
}

export function ResultBadge({ result }: Pick<Trial, 'result'>) {
  const { tone, icon, word } = RESULTS[result];
  return (
    <span class="rl-badge" data-tone={tone}>
      <Icon name={icon} />
      {word}
    </span>
  );
}

function detailsOf({ actual, other, error, parts }: Trial, subject: string): string {
  if (error) return error;
  if (parts)
    return parts
      .slice(0, -1)
      .map((part) => `${part.text} → ${part.error ?? showValue(part.value)}`)
      .join('  ·  ');
  return `${subject}: ${showValue(actual)}${other === undefined ? '' : `, against ${showValue(other)}`}`;
}

/** How one condition fared on the sample facts. */
export function TrialLine({ mark: { trials, isOnItems }, subject = '' }: { mark: Mark; subject?: string }) {
  if (!trials) return null;
  return (
    <div class="rl-trial">
      {trials.slice(0, ITEMS_SHOWN).map((trial, i) => (
        <p key={i}>
          <ResultBadge result={trial.result} />
          <span>{detailsOf(trial, isOnItems ? `Item ${i + 1}` : subject)}</span>
        </p>
      ))}
    </div>
  );
}
