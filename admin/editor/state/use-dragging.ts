import { useLayoutEffect } from 'preact/hooks';
import { movedBeside } from './edits';
import type { Steps } from './use-history';

const SLOT = 'li[data-slot]';

const itemsAround = (slot: Element) => slot.closest('[data-look=items]');

/** A condition stays where the same attributes are in reach, an outcome among outcomes, and nothing goes into itself. */
const accepts = (slot: HTMLElement, dragged: HTMLElement): boolean =>
  slot.className === dragged.className && itemsAround(slot) === itemsAround(dragged) && !dragged.contains(slot);

/** Reordering by the grip. The listeners are on the root, so that the rows need none. The menus do it by keyboard. */
export function useDragging(root: ShadowRoot, { change }: Steps): void {
  useLayoutEffect(() => {
    let dragged: HTMLElement | null = null;
    let target: HTMLElement | null = null;
    const listening = new AbortController();
    const on = (type: string, listener: (event: DragEvent, slot: HTMLElement | null) => void) =>
      root.addEventListener(
        type,
        (event) => listener(event as DragEvent, (event.target as Element).closest?.(SLOT)),
        listening,
      );

    function aim(slot: HTMLElement | null, side = '') {
      target?.removeAttribute('data-drop');
      target = slot;
      target?.setAttribute('data-drop', side);
    }

    on('dragstart', ({ target: grip, dataTransfer }, slot) => {
      if (!slot || !(grip as Element).matches('.rl-grip')) return;
      dragged = slot;
      dataTransfer?.setData('application/x-rule', '');
      dataTransfer?.setDragImage(slot, slot.offsetWidth - 70, 16);
    });
    on('dragover', (event, nearest) => {
      if (!dragged) return;
      let slot = dragged.contains(nearest) ? null : nearest;
      while (slot && !accepts(slot, dragged)) slot = slot.parentElement?.closest(SLOT) ?? null;
      if (!slot) return aim(null);
      const { top, height } = slot.getBoundingClientRect();
      aim(slot, event.clientY < top + height / 2 ? 'before' : 'after');
      event.preventDefault();
    });
    on('drop', (event) => {
      if (!dragged || !target) return;
      event.preventDefault();
      const [id, besideId] = [dragged, target].map(({ dataset }) => Number(dataset.slot));
      const isAfter = target.dataset.drop === 'after';
      change((draft) => movedBeside(draft, id, besideId, isAfter));
      end();
    });
    on('dragend', end);

    function end() {
      dragged = null;
      aim(null);
    }

    return () => listening.abort();
  }, [root, change]);
}
