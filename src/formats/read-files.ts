import type { Scope } from '../core/attributes/scope';
import { type Entry, isBundle, readBundle } from './bundle';
import { guessFormat, type ImportFormat } from './format';
import { readGherkin } from './gherkin';
import { readEach } from './refusal';
import { looksLikeRuleur, readRuleur } from './ruleur';
import { parse } from './syntax';
import { type Content, decode } from './syntax/decode';
import { list, mapping, type Written } from './written';

export interface NamedContent {
  readonly name: string | undefined;
  readonly text: Content;
}

type RuleurRule = { name: string; outcome: Written };

/** The rule sets in some files. All of Ruleur's files together are one. */
export function readFiles(files: readonly NamedContent[], format: ImportFormat | undefined, scope: Scope): Entry[] {
  const rules: RuleurRule[] = [];
  const entries = readEach(files, ({ name: file, text: content }): Entry[] => {
    const text = decode(content, file);
    const guess = guessFormat(text, file);
    if ((format ?? guess) === 'gherkin') {
      const { name, definition } = readGherkin(text, file);
      return [{ file, line: definition.line, defaultName: name, definition }];
    }
    const written = parse(text, (format ?? guess) === 'json' ? 'json' : 'yaml', file);
    if (format ? format === 'ruleur' : looksLikeRuleur(written)) {
      rules.push(readRuleur(written, scope));
      return [];
    }
    if (isBundle(written)) return readBundle(written);
    return [
      {
        file,
        line: written.line,
        defaultName: stepsOf(file)
          .at(-1)
          ?.replace(/\.\w+$/, ''),
        definition: written,
      },
    ];
  }).flat();
  return rules.length ? [...entries, ruleurEntry(rules)] : entries;
}

const stepsOf = (file: string | undefined): string[] => file?.split(/[/\\]/) ?? [];

function ruleurEntry(rules: readonly RuleurRule[]): Entry {
  const outcomes = rules.map(({ outcome }) => outcome);
  const [first] = outcomes;
  const defaultName = rules.length === 1 ? rules[0].name : undefined;
  return {
    file: first.file,
    line: first.line,
    defaultName,
    definition: mapping(first, { outcomes: list(first, outcomes) }),
  };
}
