import type { Response } from 'express';
import type { Fields } from '../../src/tooling';
import type { Section } from '../section';
import type { Subject } from '../subject';
import type { Visit } from '../visit';

// What a handler is given. The router has by then checked the scope, the permissions and the CSRF token.

export interface PanelContext {
  visit: Visit;
  res: Response;
  /** Those that may be read. */
  sections: Section[];
}

export interface SourceContext {
  visit: Visit;
  res: Response;
  section: Section;
}

export interface SetContext {
  visit: Visit;
  res: Response;
  subject: Subject;
  body: Fields;
}
