import type { RE2JS } from 're2js';
import { LIMITS } from '../definition';
import { Unreadable } from '../unreadable';
import { isRegExp, once } from '../values';
import { formatCount, messageOf, quote } from '../wording';
import type { ValueType } from './value-type';

const re2 = once(() => (require('re2js') as typeof import('re2js')).RE2JS);

/** A few counted repeats can make a short pattern compile to megabytes. */
const MOST_INSTRUCTIONS = 20_000;

const compiled = once(() => {
  const { LRUCache } = require('lru-cache') as typeof import('lru-cache');
  const sizeCalculation = (engine: RE2JS) => engine.programSize() + 100;
  return new LRUCache<string, RE2JS>({ maxSize: 500_000, sizeCalculation });
});

function compile(source: string): RE2JS {
  let engine = compiled().get(source);
  if (!engine) {
    engine = re2().compile(source);
    if (engine.programSize() > MOST_INSTRUCTIONS) throw new Error('it repeats too much');
    compiled().set(source, engine);
  }
  return engine;
}

export interface Pattern {
  readonly source: string;
  readonly engine: { test(text: string): boolean };
}

/** RE2 text for a `RegExp`, with the flags that change what it matches. */
function sourceOf(regexp: RegExp): string {
  const flags = regexp.flags.replace(/[^ims]/g, '');
  return (flags ? `(?${flags})` : '') + re2().translateRegExp(regexp.source);
}

function patternType(flags: string): ValueType<Pattern> {
  function parse(source: string): Pattern {
    return { source, engine: compile(flags + source) };
  }

  return {
    key: 'regexp',
    family: 'pattern',
    noun: 'a pattern',
    readTyped(typed) {
      const source = String(typed);
      if (source.length > LIMITS.patternLength) {
        throw new Unreadable(`A pattern may have at most ${formatCount(LIMITS.patternLength)} characters. Shorten it.`);
      }
      try {
        parse(source);
        return source;
      } catch (error) {
        throw new Unreadable(
          `${quote(source)} is not a pattern: ${messageOf(error)}. Patterns use RE2 syntax, which has no ` +
            'back-references or look-around. Put \\ before a sign that should stand for itself.',
        );
      }
    },
    readFact(fact) {
      const source = isRegExp(fact) ? sourceOf(fact) : fact;
      try {
        return typeof source === 'string' && source.length <= LIMITS.patternLength ? parse(source) : undefined;
      } catch {
        return undefined;
      }
    },
    parse,
    equals: (value, operand) => value.source === operand.source,
    keyOf: (value) => value.source,
    print: (value) => value.source,
    toJs: (value) => value.source,
  };
}

export const regexpType = patternType('');

/** Patterns under `ignoreCase`. */
export const foldedRegexpType = patternType('(?i)');
