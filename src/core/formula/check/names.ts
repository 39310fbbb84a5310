import type { Attribute, Level } from '../../attributes/attribute';
import { CONSTANTS, type Constant } from '../../attributes/constants';
import type { Parameter, Scope } from '../../attributes/scope';
import { foldCase } from '../../types/string';

// Names ignore case, but an exact-case key wins. Each look-up gives all that fit equally well.

const byFoldedKey = new WeakMap<Level, Map<string, Set<Attribute>>>();

export function attributesNamed(level: Level, name: string): Attribute[] {
  const exact = level.find(name);
  if (exact) return [exact];
  let index = byFoldedKey.get(level);
  if (!index) {
    index = new Map();
    for (const attribute of level.attributes.values()) {
      for (const key of [attribute.key, ...(attribute.spec.aliases ?? [])].map(foldCase)) {
        index.set(key, (index.get(key) ?? new Set<Attribute>()).add(attribute));
      }
    }
    byFoldedKey.set(level, index);
  }
  return [...(index.get(foldCase(name)) ?? [])];
}

export function constantsNamed(name: string): Constant[] {
  const exact = CONSTANTS.get(name);
  if (exact) return [exact];
  const folded = foldCase(name);
  return [...CONSTANTS.values()].filter(({ key }) => foldCase(key) === folded);
}

/** Any attribute comes before a constant. */
export function parametersNamed(scope: Scope, name: string): Parameter[] {
  const exact = scope.find(name);
  if (exact?.kind === 'attribute') return [exact];
  for (let place: Scope | undefined = scope; place; place = place.parent) {
    const found = attributesNamed(place.level, name);
    if (found.length) return found;
  }
  return constantsNamed(name);
}
