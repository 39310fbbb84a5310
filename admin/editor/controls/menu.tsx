import { useRef, useState } from 'preact/hooks';
import { Icon, type IconName } from '../../common/icon';
import { stepFrom } from './option-list';
import { Popover } from './popover';

export interface MenuItem {
  icon: IconName;
  label: string;
  run(): void;
  startsSection?: boolean;
}

export type MenuItems = readonly (MenuItem | false | undefined)[];

export function Menu({ label, items }: { label: string; items: MenuItems }) {
  const button = useRef<HTMLButtonElement>(null);
  const [isOpen, setOpen] = useState(false);

  function close() {
    button.current?.focus();
    setOpen(false);
  }

  function onKeyDown(event: KeyboardEvent) {
    const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
    const next = stepFrom(buttons.indexOf(event.target as HTMLButtonElement), buttons.length, event);
    if (event.key === 'Tab') return close();
    if (next !== undefined) buttons[next].focus();
    else if (event.key === 'Escape') close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <>
      <button
        ref={button}
        type="button"
        class="rl-icon-button"
        aria-label={label}
        title={label}
        aria-haspopup="menu"
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        <Icon name="more" />
      </button>
      {isOpen && (
        <Popover anchor={button} onClose={() => setOpen(false)}>
          <div class="rl-options" role="menu" aria-label={label} onKeyDown={onKeyDown}>
            {(items.filter(Boolean) as MenuItem[]).map((item, i) => (
              <button
                key={item.label}
                type="button"
                class="rl-option"
                role="menuitem"
                data-first
                data-section={(item.startsSection && i > 0) || undefined}
                onClick={() => {
                  close();
                  item.run();
                }}
              >
                <Icon name={item.icon} />
                <span>{item.label}</span>
              </button>
            ))}
          </div>
        </Popover>
      )}
    </>
  );
}
