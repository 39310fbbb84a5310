import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import type { Definition } from '../../../src';
import type { Conflict, EditorSetup } from '../../shared/protocol';
import { readDraft } from './draft';
import type { Refusal, Server } from './server';
import { type Written, writeDraft } from './write';

/** As the editor would write it, so that it can be compared with a draft. */
const textOf = (definition: Definition): string => JSON.stringify(writeDraft(readDraft(definition)).definition);

/** Asks before the page is left with unsaved changes, unless it is left by sending them. */
function useLeaveGuard(isDirty: boolean, form: HTMLFormElement | null): void {
  useLayoutEffect(() => {
    if (!isDirty) return;
    const listening = new AbortController();
    let sending: Event | undefined;
    const noteSending = (event: Event) => {
      sending = event;
    };
    form?.addEventListener('submit', noteSending, listening);
    // `form.submit()` fires only this.
    form?.addEventListener('formdata', (event) => sending ?? noteSending(event), listening);
    addEventListener(
      'beforeunload',
      (event) => {
        if (!sending || sending.defaultPrevented) event.preventDefault();
        sending = undefined;
      },
      listening,
    );
    return () => listening.abort();
  }, [isDirty, form]);
}

interface SavingOptions {
  setup: EditorSetup;
  server: Server;
  written: Written;
  /** The form's one field, which is kept equal to the draft. */
  field: HTMLTextAreaElement;
  firstVersion: number | undefined;
}

export function useSaving({ setup, server, written: { definition }, field, firstVersion }: SavingOptions) {
  const [base, setBase] = useState(() => ({ version: firstVersion, text: textOf(setup.saved), isJustSaved: false }));
  const [trouble, setTrouble] = useState<{ message?: string; code?: string; conflict?: Conflict }>({
    message: setup.refusal,
    code: setup.review.issues.length ? 'INVALID_RULES' : undefined,
    conflict: setup.conflict,
  });
  const [isSaving, setSaving] = useState(false);
  const text = useMemo(() => JSON.stringify(definition), [definition]);
  const isDirty = text !== base.text;

  useLayoutEffect(() => {
    field.value = `{"expectedVersion":${base.version ?? null},"definition":${text}}`;
  }, [field, base, text]);
  useLeaveGuard(isDirty && setup.savedBy !== 'nobody', setup.savedBy === 'form' ? field.form : null);

  /** Tells whether it was saved. */
  async function save(note: string, expectedVersion = base.version): Promise<boolean> {
    if (isSaving) return false;
    setSaving(true);
    try {
      const { version } = await server.api<{ version: number }>('PUT', '', {
        definition,
        expectedVersion,
        note: note || undefined,
      });
      setBase({ version, text, isJustSaved: true });
      setTrouble({});
      return true;
    } catch (thrown) {
      const { code, message } = thrown as Refusal;
      const asking = code === 'VERSION_CONFLICT' ? server.ask<Conflict>('conflict', { expectedVersion }) : undefined;
      const conflict = await asking?.catch(() => undefined);
      setTrouble(conflict ? { conflict } : { message, code });
      return false;
    } finally {
      setSaving(false);
    }
  }

  function adopt({ version, definition: theirs }: Conflict): void {
    setBase({ version, text: textOf(theirs), isJustSaved: false });
    setTrouble({});
  }

  return { ...base, trouble, isDirty, isSaving, save, adopt };
}

export type Saving = ReturnType<typeof useSaving>;
