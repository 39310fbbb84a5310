import type { ComponentChildren } from 'preact';
import { Icon, type IconName } from '../../common/icon';

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick(): void;
  /** It stays focusable, so that the focus is not lost when a press disables it. */
  isDisabled?: boolean;
  isPressed?: boolean;
}

export const IconButton = ({ icon, label, onClick, isDisabled, isPressed }: IconButtonProps) => (
  <button
    type="button"
    class="rl-icon-button"
    aria-label={label}
    title={label}
    aria-disabled={isDisabled}
    aria-pressed={isPressed}
    onClick={onClick}
  >
    <Icon name={icon} />
  </button>
);

interface ButtonProps {
  icon?: IconName;
  look?: 'primary' | 'add';
  /** Its full name, where its text is cut short. */
  label?: string;
  onClick(): void;
  children: ComponentChildren;
}

export const Button = ({ icon, look, label, onClick, children }: ButtonProps) => (
  <button type="button" class="rl-button" data-look={look} aria-label={label} title={label} onClick={onClick}>
    {icon && <Icon name={icon} />}
    {children}
  </button>
);

export const AddButton = ({ icon = 'plus', ...props }: ButtonProps) => <Button look="add" icon={icon} {...props} />;

interface SwitchProps<Value> {
  label: string;
  value: Value | undefined;
  options: readonly (readonly [Value, string])[];
  onPick(value: Value): void;
}

/** A few choices side by side. */
export const Switch = <Value extends string>({ label, value, options, onPick }: SwitchProps<Value>) => (
  <fieldset class="rl-switch" aria-label={label}>
    {options.map(([option, text]) => (
      <button
        key={option}
        type="button"
        data-value={option}
        aria-pressed={option === value}
        onClick={() => onPick(option)}
      >
        {text}
      </button>
    ))}
  </fieldset>
);
