import { thrownBy } from '../support/errors';
import { readerOf } from './reading';

const options = { attributes: { Rare: { type: 'boolean' }, member_type: {}, shelf: {} } };
const { read, compile, expectRefusal } = readerOf('loan.feature', undefined, options);

const FEATURE = `# Kept by the front desk
@library
Feature: Loan Period Rule
  When a book is lent, this says for how long.

  Scenario: Rare books
    When this is a "Rare"
    Then this is not a loan period

  @slow
  Scenario: Staff and scholars
    Given the "Member Type" is in:
      | staff   | since 2019 |
      | Zoë's   |            |
      | blank   |            |
    And the "shelf" is "007"
    Then the loan period is "2" days

  Scenario: Guests
    These are the terms
    when nobody knows the reader.
    When the "member type" is "guest"
    Then the loan period is "0090"

  Scenario: Others
    When none of the above
    Then this is a loan period
`;

const scenario = (...steps) => `Feature: Fee Rule\nScenario: One\n${steps.join('\n')}`;

test('a feature is one decision, named by its title', () => {
  const { definition, defaultName } = read(FEATURE);
  expect(defaultName).toBe('loan_period');
  expect(definition.outcomes).toEqual([
    { name: 'Rare books', when: { lhs: 'Rare', evaluator: 'is_true' }, value: false },
    {
      name: 'Staff and scholars',
      when: {
        all: [
          { lhs: 'member_type', evaluator: 'in', rhs: ['staff', "Zoë's", ''] },
          { lhs: 'shelf', evaluator: 'equals', rhs: '007' },
        ],
      },
      value: 172_800,
    },
    { name: 'Guests', when: { lhs: 'member_type', evaluator: 'equals', rhs: 'guest' }, value: '0090' },
    { name: 'Others', value: true },
  ]);
});

test.each([
  [{ Rare: true, member_type: 'guest' }, false],
  [{ member_type: '', shelf: '007' }, 172_800],
  [{ member_type: null, shelf: '007' }, true],
  [{ member_type: 'Guest' }, true],
])('the first scenario that matches %j gives %j', (facts, value) => {
  expect(compile(FEATURE).decide(facts)).toBe(value);
});

test.each([
  ['CRLF and a byte order mark', `\ufeff${FEATURE.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${FEATURE}`, 'utf16le')],
  ['tabs', FEATURE.replace(/^ +/gm, '\t')],
  ['no-break spaces as indent', FEATURE.replace(/^ +/gm, '\u00a0')],
  ['trailing spaces', FEATURE.replaceAll('\n', '  \n')],
  ['curled quotes', FEATURE.replace(/"([^"]*)"/g, '“$1”')],
  ['keywords in lower case', FEATURE.replace(/Feature|Scenario|Given|When|Then|And/g, (word) => word.toLowerCase())],
  ['step words in capitals', FEATURE.replace(/this is|the loan period is|none of|days/g, (word) => word.toUpperCase())],
  ['bullets', FEATURE.replace(/Given|And/g, '*')],
])('reads %s, also with no file name', (_name, text) => {
  expect(read(text)).toEqual(read(FEATURE));
  expect(readerOf(undefined, undefined, options).read(text).definition).toEqual(read(FEATURE).definition);
});

test.each([
  ['"1" second', 1],
  ['"3" Minutes', 180],
  ['"2" hour', 7200],
  ['"blank"', 'blank'],
  ['"true"', 'true'],
])('the result %s is %j', (written, value) => {
  expect(compile(scenario(`Then the fee is ${written}`)).decide()).toBe(value);
});

test('a declared outcome type reads the result', () => {
  const typed = readerOf('fee.feature', undefined, { ...options, outcome: { type: 'decimal' } });
  expect(typed.compile(scenario('Then the fee is "2.50"')).decide()).toBe(2.5);
});

test('a condition may follow the result', () => {
  const rules = compile(scenario('Then the fee is "1"', 'And the "shelf" is "a"'));
  expect([rules.decide({ shelf: 'a' }), rules.decide({ shelf: 'b' })]).toEqual(['1', null]);
});

const THEN = 'Then the fee is "1"';

test.each([
  ['an empty file', '# nothing\n', 1, 'empty'],
  ['a title with no subject', 'Feature: Rule\nScenario: One', 1, 'title'],
  ['no scenario', 'Feature: Fee Rule', 1, 'no "Scenario:"'],
  ['text before the feature', `Fees\n${scenario(THEN)}`, 1, 'expected "Feature:"'],
  ['a background', `Feature: Fee\nBackground:\nGiven this is "Rare"\nScenario: One\n${THEN}`, 2, 'Background'],
  ['an outline', `Feature: Fee\nScenario Outline: One\n${THEN}`, 2, 'Outline'],
  ['an outline in lower case', `Feature: Fee\nscenario outline: One\n${THEN}`, 2, 'Outline'],
  ['examples', scenario(THEN, 'Examples:', '| a |'), 2, 'Outline'],
  ['a rule', `Feature: Fee\nRule: Some\nScenario: One\n${THEN}`, 2, '"Rule:"'],
  ['a second feature', `${scenario(THEN)}\nFeature: Other`, 4, 'not valid Gherkin'],
  ['an unknown step', scenario('When the moon is full', THEN), 3, 'the moon is full'],
  ['an unknown step in lower case', scenario('when the "shelf" is not "a"', THEN), 3, 'is not'],
  ['an unknown step in capitals', scenario('WHEN the moon is full', THEN), 3, 'the moon is full'],
  ['a misspelt keyword', scenario('Wen the "shelf" is "a"', THEN), 3, 'looks like a step'],
  ['a keyword with a colon', scenario('When: the "shelf" is not "a"', THEN), 3, 'is not'],
  ['a keyword with no space', scenario('Whenthe "shelf" is "a"', THEN), 3, 'looks like a step'],
  ['a step with no keyword', scenario('the "shelf" is "a"', THEN), 3, 'looks like a step'],
  ['a misspelt heading', `Feature: Fee\nSenario: One\n${THEN}\nScenario: Two\n${THEN}`, 3, 'looks like a step'],
  ['no result', scenario('When this is "Rare"'), 2, 'no "Then"'],
  ['two results', scenario(THEN, THEN), 4, 'second "Then"'],
  ['a result about something else', scenario('Then the price is "1"'), 3, '"price"'],
  ['an unknown unit', scenario('Then the fee is "1" week'), 3, 'duration'],
  ['a fraction of a unit', scenario('Then the fee is "1.5" hours'), 3, 'duration'],
  ['a list with no table', scenario('When the "shelf" is in:', THEN), 3, 'needs a table'],
  ['a table under another step', scenario('When the "shelf" is "a"', '| b |', THEN), 3, 'no table'],
  ['a row with no closing bar', scenario('When the "shelf" is in:', '| b', THEN), 4, 'closing |'],
  ['endless lines', '\n'.repeat(1e6), 1, 'too large'],
  ['endless cells', `${'|'.repeat(1000)}\n`.repeat(1000), 1, 'too large'],
  ['a doc string', scenario('When this is "Rare"', '"""', 'why', '"""', THEN), 4, 'doc string'],
  ['an unknown attribute', scenario('When this is "Rare"', 'And the "shelve" is "a"', THEN), 4, '"shelf"'],
])('refuses %s', (_name, text, line, cause) => expectRefusal(text, line, cause));

test('every faulty step is reported', () => {
  const text = `${scenario('When it rains', 'And it pours', THEN)}\nScenario: Two\nThen nothing`;
  expect(thrownBy(() => read(text)).issues.map(({ line }) => line)).toEqual([3, 4, 7]);
});

test('an alias maps a field to a key in another style', () => {
  const aliased = readerOf('fee.feature', undefined, { attributes: { homeTown: { aliases: ['home_town'] } } });
  expect(aliased.compile(scenario('When the "Home Town" is "Oslo"', THEN)).decide({ homeTown: 'Oslo' })).toBe('1');
});
