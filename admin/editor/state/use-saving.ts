import { useMemo, useState } from 'preact/hooks';
import type { Definition } from '../../../src';
import type { Conflict, EditorSetup } from '../../common/protocol';
import { readDraft } from './draft';
import type { Refusal, Server } from './server';
import { useField, useLeaveGuard } from './use-field';
import { type Written, writeDraft } from './write';

/** As the editor would write it, so that it can be compared with a draft. */
const textOf = (definition: Definition): string => JSON.stringify(writeDraft(readDraft(definition)).definition);

/** Why the last save failed. */
interface Trouble {
  message?: string;
  /** The rules are at fault, so their problems stand beside their fields. */
  isInvalid?: boolean;
  conflict?: Conflict;
}

interface SavingOptions {
  setup: EditorSetup;
  server: Server;
  written: Written;
  field: HTMLTextAreaElement;
  firstVersion: number | undefined;
}

export function useSaving({ setup, server, written: { definition }, field, firstVersion }: SavingOptions) {
  const [base, setBase] = useState(() => ({ version: firstVersion, text: textOf(setup.saved), isJustSaved: false }));
  const [trouble, setTrouble] = useState<Trouble>({
    message: setup.refusal,
    isInvalid: setup.review.issues.length > 0,
    conflict: setup.conflict,
  });
  const [isSaving, setSaving] = useState(false);
  const text = useMemo(() => JSON.stringify(definition), [definition]);
  const isDirty = text !== base.text;

  const hostField = setup.savedBy === 'form' ? field : undefined;
  useField(hostField, `{"expectedVersion":${base.version ?? null},"definition":${text},"token":"${setup.token}"}`);
  useLeaveGuard(isDirty && setup.savedBy !== 'nobody', hostField?.form);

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
      const { code, message, issues } = thrown as Refusal;
      const asking = code === 'VERSION_CONFLICT' ? server.ask<Conflict>('conflict', { expectedVersion }) : undefined;
      const conflict = await asking?.catch(() => undefined);
      setTrouble(conflict ? { conflict } : { message, isInvalid: issues.some(({ path }) => path !== 'note') });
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
