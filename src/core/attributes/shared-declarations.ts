import { isObject } from '../values';
import { ALL_USES, Declaration, type RulesOptions } from './declaration';

// Rule sets that are compiled with the same options share one declaration, which saves time and memory.

const END = Symbol('end');
const DEEPEST = 100;

/** Visits all that the options hold, in order, until `visit` gives false. */
function walk(value: unknown, visit: (part: unknown) => boolean, depth = 0): boolean {
  if (typeof value !== 'object' || value === null || depth > DEEPEST) return visit(value);
  if (Array.isArray(value)) {
    for (const item of value) if (!walk(item, visit, depth + 1)) return false;
  } else {
    for (const key in value) if (!visit(key) || !walk(value[key as keyof object], visit, depth + 1)) return false;
  }
  return visit(END);
}

const latest = new WeakMap<object, { parts: unknown[]; declaration: Declaration }>();

/** Compares the options by content, since the application may have changed them since the last call. */
export function sharedDeclaration(options: RulesOptions): Declaration {
  if (!isObject(options?.attributes)) return new Declaration(options, ALL_USES);
  const known = latest.get(options.attributes);
  let next = 0;
  if (known && walk(options, (part) => part === known.parts[next++])) return known.declaration;
  const declaration = new Declaration(options, ALL_USES);
  const parts: unknown[] = [];
  walk(options, (part) => parts.push(part) > 0);
  latest.set(options.attributes, { parts, declaration });
  return declaration;
}
