import { booleanType } from './boolean';
import { dateType } from './date';
import { datetimeType } from './datetime';
import { decimalType, floatType, integerType } from './number';
import { foldedRegexpType, regexpType } from './regexp';
import { foldedStringType, stringType } from './string';
import { timeType } from './time';
import type { ScalarTypeKey, TypeKey, ValueType } from './value-type';

export const TYPES: Readonly<Record<ScalarTypeKey, ValueType>> = {
  string: stringType,
  integer: integerType,
  float: floatType,
  decimal: decimalType,
  boolean: booleanType,
  date: dateType,
  datetime: datetimeType,
  time: timeType,
  regexp: regexpType,
};

export const SCALAR_TYPE_KEYS = Object.keys(TYPES) as readonly ScalarTypeKey[];

export const TYPE_KEYS: readonly TypeKey[] = [...SCALAR_TYPE_KEYS, 'collection'];

/** The same type under `ignoreCase`. */
export function folded(type: ValueType): ValueType {
  if (type === stringType) return foldedStringType;
  return type === regexpType ? foldedRegexpType : type;
}
