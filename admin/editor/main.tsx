import { render } from 'preact';
import type { Definition } from '../../src';
import { EDITOR_TAG, type EditorSetup, type Submission } from '../shared/protocol';
import { Editor } from './editor';
import { readDraft } from './state/draft';

/**
 * Takes over the server's plain editor. It draws in a shadow root, so the host's styles and scripts do not reach it,
 * and none of its inputs joins the host's form: the text area stays behind, unseen, as the one field.
 */
class EditorElement extends HTMLElement {
  connectedCallback(): void {
    if (document.readyState === 'loading') addEventListener('DOMContentLoaded', () => this.start(), { once: true });
    else this.start();
  }

  private start(): void {
    const field = this.querySelector('textarea');
    if (this.shadowRoot || !field) return;
    const setup: EditorSetup = JSON.parse(this.dataset.setup as string);
    // The field, not the setup, holds the draft: a browser restores it when someone comes back to the page.
    const first = readField(field.value);
    if (!first) return void this.toggleAttribute('data-plain', true);

    const root = this.attachShadow({ mode: 'open' });
    const styles = Object.assign(document.createElement('link'), { rel: 'stylesheet', href: setup.urls.styles });
    const container = Object.assign(document.createElement('div'), { className: 'rl' });
    const draw = () => render(<Editor setup={setup} field={field} root={root} {...first} />, container);
    Object.assign(styles, { onload: draw, onerror: draw });
    root.append(styles, container);
  }
}

/** Text that the form cannot show stays in the text area, where it can be mended. */
function readField(text: string) {
  try {
    const { definition, expectedVersion }: Submission = JSON.parse(text);
    if (
      typeof definition !== 'object' ||
      ['lhs', 'all', 'any', 'not', 'formula'].some((key) => key in (definition as object))
    )
      return undefined;
    return { firstDraft: readDraft(definition as Definition), firstVersion: expectedVersion };
  } catch {
    return undefined;
  }
}

if (!customElements.get(EDITOR_TAG)) customElements.define(EDITOR_TAG, EditorElement);
