import Decimal from 'decimal.js';

/** The application's own `Decimal.set` cannot reach a clone. */
export const Exact = Decimal.clone({ defaults: true });

/**
 * An exact number. It is a `Decimal` only when no double prints as these digits, so that
 * two values are equal just when they have the same form, and most comparisons stay native.
 */
export type Numeric = number | Decimal;

/** Every decimal of 15 digits or fewer survives a trip through a double. */
const SAFE_LENGTH = 15;

/** `text` is digits, with an optional sign and point. */
export function numericFrom(text: string): Numeric {
  const double = Number(text);
  if (text.length <= SAFE_LENGTH) return double;
  const exact = new Exact(text);
  return exact.eq(double) ? double : exact;
}

export const compareNumeric = (a: Numeric, b: Numeric): number =>
  typeof a === 'number' && typeof b === 'number' ? a - b : new Exact(a).cmp(b);

/** Never with an exponent. */
export function plainDigits(value: Numeric): string {
  if (typeof value !== 'number') return value.toFixed();
  const size = Math.abs(value);
  return size === 0 || (size >= 1e-6 && size < 1e21) ? `${value}` : new Exact(value).toFixed();
}
