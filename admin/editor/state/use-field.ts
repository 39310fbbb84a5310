import { useLayoutEffect } from 'preact/hooks';

/** Keeps the host form's one field equal to the draft. */
export function useField(field: HTMLTextAreaElement | undefined, text: string): void {
  useLayoutEffect(() => {
    if (!field) return;
    const write = () => {
      field.value = text;
    };
    write();
    // A reset of the form leaves the editor as it is, so the field must not go back either.
    const listening = new AbortController();
    field.form?.addEventListener('reset', () => setTimeout(write), listening);
    return () => listening.abort();
  }, [field, text]);
}

/** Asks before the page is left with unsaved changes, unless it is left by sending them. */
export function useLeaveGuard(isDirty: boolean, form: HTMLFormElement | null | undefined): void {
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
