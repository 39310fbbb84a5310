import type { Schema } from '../../common/schema';
import type { Option } from '../controls/option-list';
import { parameterOptions, type Scope } from '../state/vocabulary';

const COMPLETIONS_SHOWN = 8;
const BARE_NAME = /^[\p{L}_][\p{L}\p{M}\p{Nd}_.]*$/u;
const KEYWORD = /^(and|or|case|when|then|else|end|true|false|null)$/i;
const TOKEN = /\/\*[\s\S]*?(?:\*\/|$)|'[^']*'?|"[^"]*"?|`[^`]*`?|[\p{L}\p{M}\p{Nd}_.]+|\s+|[\s\S]/gu;

export interface Token {
  text: string;
  start: number;
  kind?: 'comment' | 'text' | 'number' | 'keyword' | 'name';
}

function kindOf(text: string, next: string | undefined): Token['kind'] {
  if (text.startsWith('/*')) return 'comment';
  if (/^['"]/.test(text)) return 'text';
  if (/^\.?\d/.test(text)) return 'number';
  if (text.startsWith('`')) return 'name';
  if (!BARE_NAME.test(text)) return undefined;
  return KEYWORD.test(text) || next === '(' ? 'keyword' : 'name';
}

/** Enough for colours and completion. Only the server parses a formula. */
export const tokensOf = (formula: string): Token[] =>
  [...formula.matchAll(TOKEN)].map(({ 0: text, index }) => ({
    text,
    start: index,
    kind: kindOf(text, formula[index + text.length]),
  }));

/** What could replace the name being typed. Each option's value is the text to put in. */
export function completionsFor(typed: string, scope: Scope, { functions }: Schema): Option[] {
  const start = typed.replaceAll('`', '').toLowerCase();
  if (KEYWORD.test(typed)) return [];
  const names = parameterOptions(scope).map(({ value: key, label, icon }) => ({
    value: BARE_NAME.test(key) && !KEYWORD.test(key) ? key : `\`${key}\``,
    label: key,
    detail: label.toLowerCase() === key.toLowerCase() ? undefined : label,
    icon,
  }));
  const calls = functions.map(({ name, signature, description }) => ({
    value: `${name}(`,
    label: signature,
    detail: description,
    icon: 'formula' as const,
  }));
  const starts = ({ label }: Option) => label.toLowerCase().startsWith(start);
  const holds = (name: Option) => !starts(name) && `${name.label} ${name.detail ?? ''}`.toLowerCase().includes(start);
  if (names.some(({ value }) => value === typed)) return [];
  return [...names.filter(starts), ...calls.filter(starts), ...names.filter(holds)].slice(0, COMPLETIONS_SHOWN);
}
