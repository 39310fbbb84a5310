import type { Condition, Definition, Issue } from '../../src';
import type { Schema } from './schema';

// What passes between the server and the editor. None of it is public.

/** The host's `express.json()` leaves this type alone, so its 100 KB limit does not stop a large rule set. */
export const EDITOR_MEDIA_TYPE = 'application/vnd.sequelize-rules+json';

export const EDITOR_TAG = 'sequelize-rules-editor';

/** What the server writes into the page for the editor. */
export interface EditorSetup {
  schema: Schema;
  saved: Definition;
  review: Review;
  urls: { api: string; editor: string; styles: string; script: string };
  /** Who saves: the editor's own button, the form around it, or nobody. */
  savedBy: 'editor' | 'form' | 'nobody';
  /** For the form's field. */
  token?: string;
  canTest: boolean;
  /** What the target's rows are called, if there is one and it may be asked. */
  targetTitle?: string;
  /** Why the form came back unsaved. */
  refusal?: string;
  conflict?: Conflict;
}

/** The editor's one form field, and the body of a `PUT`. */
export interface Submission {
  expectedVersion?: number;
  definition: unknown;
  /** In an application's own form, which has no other field of ours to hold it. */
  token?: unknown;
}

export interface Review {
  sentence: string;
  /** These stop a save. */
  issues: readonly Issue[];
  /** Parts that the code has outdated, which may be kept. */
  outdated: readonly Issue[];
  usedAttributes: string[];
}

export interface ChangeLine {
  change: string;
  sentence: string;
}

/** The edit that was saved while a draft was open. */
export interface Conflict {
  version: number;
  definition: Definition;
  sentence: string;
  by: string | null;
  note: string | null;
  changes: ChangeLine[];
}

export type Conversion = { conditions: (Condition | null)[]; reason?: undefined } | { reason: string };

export interface Matches {
  count: number;
  examples: string[];
}

export interface Failure {
  code: string;
  message: string;
  issues: readonly Issue[];
}
