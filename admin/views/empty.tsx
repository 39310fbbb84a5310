import type { ComponentChildren } from 'preact';
import { Icon, type IconName } from '../common/icon';

export const Empty = ({
  icon,
  heading,
  children,
}: {
  icon: IconName;
  heading: string;
  children?: ComponentChildren;
}) => (
  <div class="rl-card rl-empty">
    <span class="rl-emblem">
      <Icon name={icon} />
    </span>
    <p class="rl-heading">{heading}</p>
    {children}
  </div>
);
