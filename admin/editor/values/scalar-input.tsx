import { Picker } from '../controls/picker';
import { areComparable, isMoment, type ValueKind } from '../state/vocabulary';
import { MomentInput } from './moment-input';
import { type InputProps, TextInput, TimeInput } from './text-input';

/** One value, in the input that suits its type. */
export function ScalarInput({ kind: { type, choices }, ...props }: InputProps & { kind: ValueKind }) {
  if (choices) return <Picker {...props} options={choices} onPick={props.onChange} />;
  if (isMoment(type)) return <MomentInput {...props} type={type} />;
  if (type === 'time' && /^(\d\d:\d\d(:\d\d)?)?$/.test(props.value)) return <TimeInput {...props} />;
  if (type === 'regexp') return <TextInput {...props} look="code" placeholder={props.placeholder ?? 'Pattern'} />;
  if (areComparable(type, 'decimal'))
    return <TextInput {...props} look="number" placeholder={props.placeholder ?? 'Number'} />;
  return <TextInput {...props} placeholder={props.placeholder ?? 'Text'} />;
}
