import type { Attribute } from '../attributes/attribute';
import type { ValueShape } from '../attributes/declaration';
import type { Scope } from '../attributes/scope';
import type { Condition } from '../definition';
import type { Frame } from '../evaluation/frame';
import type { Zone } from '../time/zone';

export interface FormulaFault {
  message: string;
  line: number;
  column: number;
}

/** One piece of a formula and what it came to, for `explain`. */
export interface FormulaPart {
  text: string;
  value?: unknown;
  error?: string;
}

export interface CompiledFormula {
  /** The attributes that it may read, at any level. */
  readonly reads: readonly Attribute[];
  /** Gives a JS value, or a `Fault`. With `parts`, it also lists what its pieces came to. */
  evaluate(frame: Frame, zone: Zone, parts?: FormulaPart[]): unknown;
}

export interface AnalysedFormula {
  faults: FormulaFault[];
  /** Absent when there are faults. */
  compiled?: CompiledFormula;
  /** A condition's meaning as rows, as far as rows can say it. Its leaves may be smaller formulas. */
  rows?: Condition;
}

/** Parses and type-checks a stored formula. `expected` is what it must give; undefined allows anything. */
export function analyseFormula(
  _text: string,
  _scope: Scope,
  _expected: 'condition' | ValueShape | undefined,
): AnalysedFormula {
  return { faults: [{ message: 'Formulas are not available.', line: 1, column: 1 }] };
}
