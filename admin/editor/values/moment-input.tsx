import { useState } from 'preact/hooks';
import { Picker } from '../controls/picker';
import { aMonth, readSpan, type Span, unitsFor, writeSpan } from './relative';
import { type InputProps, TextInput, TimeInput } from './text-input';

const MODES = [
  { value: 'fixed', label: 'a date' },
  { value: 'today', label: 'today' },
  { value: 'now', label: 'now' },
  { value: '-', label: 'ago', detail: 'such as 30 days ago' },
  { value: '+', label: 'from now', detail: 'such as 2 weeks from now' },
  { value: 'text', label: 'as typed', detail: 'such as *-12-25, for every year' },
];

const FIXED = /^(\d{4,}-\d\d-\d\d)?(?:T(\d\d:\d\d(?::\d\d)?))?$/;

function modeOf(value: string): string {
  if (value === 'today' || value === 'now') return value;
  return readSpan(value)?.sign ?? (FIXED.test(value) ? 'fixed' : 'text');
}

export const SpanInput = ({ label, value, onChange, isInvalid, type }: InputProps<Span> & { type: string }) => (
  <>
    <TextInput
      label={label}
      look="count"
      value={value.amount}
      isInvalid={isInvalid}
      onChange={(amount) => onChange({ ...value, amount })}
    />
    <Picker
      label="Unit"
      value={value.unit}
      options={unitsFor(type).map((unit) => ({ value: unit, label: value.amount === '1' ? unit : `${unit}s` }))}
      onPick={(unit) => onChange({ ...value, unit })}
    />
  </>
);

function FixedInput({ type, ...props }: InputProps & { type: string }) {
  const [, day = '', time = ''] = FIXED.exec(props.value) ?? [];
  const write = (newDay: string, newTime: string) => props.onChange(newTime ? `${newDay}T${newTime}` : newDay);
  return (
    <>
      <TextInput {...props} type="date" value={day} onChange={(typed) => write(typed, time)} />
      {type === 'datetime' && (
        <TimeInput label={`${props.label}, time (optional)`} value={time} onChange={(typed) => write(day, typed)} />
      )}
    </>
  );
}

/** A date or datetime: fixed, relative, or in any spelling that the server reads. */
export function MomentInput(props: InputProps & { type: string }) {
  const { label, value, onChange, type } = props;
  const [isTyping, setTyping] = useState(false);
  const mode = isTyping ? 'text' : modeOf(value);
  const span = readSpan(value);

  function switchTo(next: string) {
    setTyping(next === 'text');
    if (next === '-' || next === '+') onChange(writeSpan({ ...(span ?? aMonth(next)), sign: next }));
    else if (next !== 'text') onChange(next === 'fixed' ? '' : next);
  }

  function typeText(text: string) {
    setTyping(true);
    onChange(text);
  }

  return (
    <span class="rl-joined">
      {span && !isTyping && <SpanInput {...props} value={span} onChange={(next) => onChange(writeSpan(next))} />}
      <Picker
        label={`${label}, kind of date`}
        value={mode}
        options={MODES.filter((option) => option.value !== 'now' || type === 'datetime' || mode === 'now')}
        onPick={switchTo}
      />
      {mode === 'fixed' && <FixedInput {...props} />}
      {mode === 'text' && <TextInput {...props} type="text" look="code" placeholder="*-12-25" onChange={typeText} />}
    </span>
  );
}
