import { useMemo, useRef, useState } from 'preact/hooks';
import { Icon } from '../../common/icon';
import { Notice } from '../../common/pieces';
import { counted } from '../../common/wording';
import { Button, IconButton } from '../controls/buttons';
import { Picker } from '../controls/picker';
import type { ValueKind } from '../state/vocabulary';
import type { InputProps } from './text-input';

const CHIPS_SHOWN = 12;

type ListProps = InputProps<readonly string[]>;

/** As copied from a spreadsheet's column or row. A comma is part of its item. */
const splitPasted = (text: string): string[] => text.split(/[\r\n\t]/).filter((item) => item.trim() !== '');

function Lines({ label, value, onChange, isInvalid }: ListProps) {
  // The text is kept while it gives this very list, so that an empty line can be typed.
  const typed = useRef<{ items?: readonly string[]; text: string }>({ text: '' });
  if (typed.current.items !== value) typed.current = { items: value, text: value.join('\n') };
  return (
    <textarea
      class="rl-input"
      rows={8}
      spellcheck={false}
      aria-label={`${label}, one per line`}
      aria-invalid={isInvalid || undefined}
      placeholder="One per line"
      value={typed.current.text}
      onInput={({ currentTarget: { value: text } }) => {
        const items = splitPasted(text);
        typed.current = { items, text };
        onChange(items);
      }}
    />
  );
}

function Entry({ label, value, onChange, isInvalid, placeholder }: ListProps) {
  const [text, setText] = useState('');

  function add(items: string[]) {
    if (items.length) onChange([...value, ...items]);
    setText('');
  }

  function onPaste(event: ClipboardEvent) {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (!/[\r\n\t]/.test(pasted)) return;
    event.preventDefault();
    add([...splitPasted(text), ...splitPasted(pasted)]);
  }

  return (
    <input
      aria-label={label}
      aria-invalid={isInvalid || undefined}
      autocomplete="off"
      enterkeyhint="enter"
      placeholder={value.length ? 'Add…' : (placeholder ?? 'Type and press Enter, or paste a list')}
      value={text}
      onInput={(event) => setText(event.currentTarget.value)}
      onBlur={() => add(splitPasted(text))}
      onPaste={onPaste}
      onKeyDown={({ key, isComposing }) => {
        if (key === 'Enter' && !isComposing) add(splitPasted(text));
        else if (key === 'Backspace' && !text && value.length <= CHIPS_SHOWN) onChange(value.slice(0, -1));
      }}
    />
  );
}

const hasOuterSpace = (item: string): boolean => item !== (item.trim() || item);

/** Text is compared as it is typed, and a spreadsheet's stray spaces cannot be seen. */
export function StraySpaces({ value, onChange }: Pick<ListProps, 'value' | 'onChange'>) {
  const count = useMemo(() => value.filter(hasOuterSpace).length, [value]);
  if (count === 0) return null;
  return (
    <Notice tone="warn">
      <p>A space starts or ends {counted(count, 'item')}, and must be matched too.</p>
      <Button onClick={() => onChange(value.map((item) => item.trim() || item))}>Remove those spaces</Button>
    </Notice>
  );
}

/** Many values: picked, typed one by one, or pasted. A long list shows only its start. */
export function ListInput({ kind: { choices }, ...props }: ListProps & { kind: ValueKind }) {
  const { label, value, onChange, isInvalid } = props;
  const [asText, setAsText] = useState(false);
  const labels = useMemo(() => new Map(choices?.map((choice) => [choice.value, choice.label])), [choices]);
  const toggle = (item: string) =>
    onChange(value.includes(item) ? value.filter((one) => one !== item) : [...value, item]);
  const isLong = value.length > CHIPS_SHOWN;
  return (
    <div class="rl-list" data-wide={asText || value.length > 6 || undefined}>
      {asText ? (
        <Lines {...props} />
      ) : (
        <div class="rl-chips" data-invalid={isInvalid || undefined}>
          {value.slice(0, CHIPS_SHOWN).map((item, i) => (
            <span key={i} class="rl-chip">
              <span>{labels.get(item) ?? (item && !hasOuterSpace(item) ? item : `"${item}"`)}</span>
              <button
                type="button"
                aria-label={`Remove ${labels.get(item) ?? item}`}
                onClick={() => onChange(value.toSpliced(i, 1))}
              >
                <Icon name="close" />
              </button>
            </span>
          ))}
          {isLong && <span class="rl-muted">{counted(value.length, 'item')} in all</span>}
          {choices ? (
            <Picker
              label={label}
              look="quiet"
              value={value}
              options={choices}
              placeholder={value.length ? 'Add' : 'Choose…'}
              onPick={toggle}
            />
          ) : (
            <Entry {...props} />
          )}
        </div>
      )}
      {(asText || isLong || !choices || choices.length > CHIPS_SHOWN) && (
        <IconButton icon="list" label="Edit the list as text" isPressed={asText} onClick={() => setAsText(!asText)} />
      )}
    </div>
  );
}

const NO_ITEMS: readonly string[] = [];

/** Keeps a list of texts as the same array, which `Lines` relies on. */
export function asTexts(value: unknown): readonly string[] {
  if (value === undefined || value === null) return NO_ITEMS;
  if (!Array.isArray(value)) return [String(value)];
  return value.every((item) => typeof item === 'string') ? value : value.map(String);
}
