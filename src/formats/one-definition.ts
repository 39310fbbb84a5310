import type { Declaration } from '../core/attributes/declaration';
import type { CheckOptions } from '../core/check-definition';
import type { Definition } from '../core/definition';
import { checkDraft, draftOf } from './definition';
import { checkFormat, EXPORT_FORMATS, type ExportFormat, guessFormat } from './format';
import { parse, print } from './syntax';
import { type Content, decode } from './syntax/decode';

export interface ReadDefinitionOptions extends CheckOptions {
  /** Default by the file's name, else by how it starts. */
  format?: ExportFormat;
  /** For messages. */
  fileName?: string;
}

/**
 * Reads one rule set's file, and gives its canonical definition. Throws `INVALID_RULES` with a line on each issue.
 * Pass the stored rules as `previous`, so that what is outdated in them may be kept.
 */
export function readDefinition(
  content: Content,
  declaration: Declaration,
  { format, fileName, ...options }: ReadDefinitionOptions = {},
): Definition {
  const text = decode(content, fileName);
  const syntax = checkFormat(format ?? (guessFormat(text, fileName) === 'json' ? 'json' : 'yaml'), EXPORT_FORMATS);
  return checkDraft(draftOf(parse(text, syntax, fileName), declaration), declaration, options);
}

export const writeDefinition = (definition: Definition, format: ExportFormat = 'json'): string =>
  print(definition, checkFormat(format, EXPORT_FORMATS));
