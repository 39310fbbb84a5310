import { evaluateFormula } from 'sequelize-rules/core';
import { thrownBy } from '../../support/errors';

const facts = { n: 7, größe: 2, 'unit price': 3, 'a.b': 4, android: 5, end_date: 6, list: [10, 20, 30], map: { k: 1 } };

test.each([
  ['{12, .5, 6e-3, 1E2, 0xff, 007}', [12, 0.5, 0.006, 100, 255, 7]],
  ['{true, False, nULL, {}}', [true, false, null, []]],
  [`{'say "hi"', "it's", 'a\\n', '/* text */'}`, ['say "hi"', "it's", 'a\\n', '/* text */']],
  ['1 /* one */ +/**/\n\t2', 3],
  ['{GRÖßE, `unit price`, a.b, android, end_date}', [2, 3, 4, 5, 6]],
  ['2026-3-5', new Date('2026-03-05T00:00:00Z')],
  ['2026-03-05 9:30:00.25 +0800', new Date('2026-03-05T01:30:00.250Z')],
  ['2026-03-05T09:30:00-01:30', new Date('2026-03-05T11:00:00Z')],
  ['{10-5-2, 2026 - 3 - 5, 2026-3-500}', [3, 2018, 1523]],
  ["case n when 1 then 'a' when 7 then 'b' when 7 then 'c' end", 'b'],
  ['1 + CASE n WHEN 1 THEN 0 ELSE CASE 1 WHEN 1 THEN 2 END END * 3', 7],
  ["{list[0], list[-1], list[3], list[-4], map['k'], map['K'], map['x']['y']}", [10, 30, null, null, 1, null, null]],
])('%s', (formula, expected) => {
  expect(evaluateFormula(formula, facts)).toEqual(expected);
});

test.each([
  ['-list[0]', -10],
  ['-2 ^ 2', 4],
  ['2 ^ 3 ^ 2', 64],
  ['2 * 3 ^ 2', 18],
  ['200 * 5%', 10],
  ['{5% - 1, 7 % -2, 7 % 2, 7%2, n %, (5)%%}', [-0.95, -1, 1, 1, 0.07, 0.0005]],
  ['5% < 1 AND TRUE', true],
  ['12 / 2 / 3 + 1 - 2 - 3', -2],
  ['1 + 1 == 2', true],
  ['1 < 2 = TRUE', true],
  ['1 + 1 << 1 + 1 | 1', 9],
  ['TRUE OR TRUE AND FALSE', true],
  ['FALSE && TRUE || 1 <> 2', true],
])('precedence: %s', (formula, expected) => {
  expect(evaluateFormula(formula, facts)).toEqual(expected);
});

test.each([
  [' ', 1, 1, 'empty'],
  ['/* only this */', 1, 16, 'Expected a value'],
  ['1 +\r\n  * 2', 2, 3, 'Expected a value'],
  ["'😀' 1", 1, 5, 'Expected an operator'],
  ['(1', 1, 3, '")"'],
  ['{1,}', 1, 4, 'Expected a value'],
  ["'open", 1, 1, 'no closing'],
  ['1 /* open', 1, 10, 'no closing'],
  ['“a”', 1, 1, 'straight quotes'],
  ['1foo', 1, 1, 'backticks'],
  ['NOT n', 1, 1, 'needs brackets'],
  ['2026-02-30', 1, 1, 'not a real date'],
  ['2026-03-05 9:30', 1, 12, 'seconds'],
  ['CASE 1 WHEN 1 THEN 2', 1, 21, 'END'],
  ['1 + ROUDN(2)', 1, 5, 'Did you mean ROUND?'],
  ['IF(TRUE, 1, LEN())', 1, 13, 'takes 1 argument, but has 0'],
  ["MAP(list, 'x', 1)", 1, 11, 'bare name'],
  ['DURATION(1, week)', 1, 13, 'days, months or years'],
  ['toString()', 1, 1, 'no function'],
])('%j is invalid at %d:%d', (formula, line, column, words) => {
  const error = thrownBy(() => evaluateFormula(formula, facts));
  expect(error).toMatchObject({ code: 'INVALID_FORMULA', line, column, message: expect.stringContaining(words) });
});
