/** Offsets into the formula's text. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Arithmetic = '^' | '*' | '/' | '%' | '+' | '-' | '&' | '|' | '<<' | '>>';

export type Operator = Arithmetic | Comparison | 'AND' | 'OR' | 'percent';

export interface Link {
  readonly operator: Operator;
  /** Absent for `percent`. */
  readonly operand?: Syntax;
  readonly end: number;
}

export interface Clock {
  readonly hour: string;
  readonly minute: string;
  readonly second: string;
  readonly fraction?: string;
  readonly zone?: string;
}

/** A formula as it is written. A run of operators is one node however long it is, which keeps every walk shallow. */
export type Syntax = Range &
  (
    | { kind: 'literal'; value: string | boolean | null }
    | { kind: 'number'; digits: string }
    | { kind: 'date'; year: string; month: string; day: string; clock?: Clock }
    | { kind: 'name'; name: string }
    | { kind: 'group'; inner: Syntax }
    | { kind: 'list'; items: Syntax[] }
    | { kind: 'negate'; operand: Syntax; times: number }
    | { kind: 'index'; target: Syntax; keys: Syntax[] }
    | { kind: 'chain'; first: Syntax; links: Link[] }
    | { kind: 'call'; name: string; args: Syntax[] }
    | { kind: 'case'; subject: Syntax; branches: [Syntax, Syntax][]; otherwise?: Syntax }
  );

export type SyntaxOf<Kind> = Extract<Syntax, { kind: Kind }>;

export const COMPARISONS: readonly Operator[] = ['=', '!=', '<', '<=', '>', '>='];

export const isComparison = (operator: Operator): operator is Comparison => COMPARISONS.includes(operator);

/** The same comparison with its sides swapped. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '=': '=',
  '!=': '!=',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** Words that are never a name or a new function. */
export const KEYWORDS: readonly string[] = 'AND OR CASE WHEN THEN ELSE END TRUE FALSE NULL'.split(' ');

/** Whether it can be written with no backticks. */
export const isBareName = (name: string): boolean =>
  /^[\p{L}_][\p{L}\p{M}\p{Nd}_.]*$/u.test(name) && !KEYWORDS.includes(name.toUpperCase());
