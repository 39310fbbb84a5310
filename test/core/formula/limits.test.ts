import { evaluateFormula } from 'sequelize-rules/core';
import { thrownBy } from '../../support/errors';

const upTo = (length) => Array.from({ length }, (_, i) => i);
const facts = { half: upTo(50_000), few: upTo(200), text: 'a'.repeat(50_000) };

test.each([
  ['length', `${'1+'.repeat(4999)}10`, 5009, `${'1+'.repeat(5000)}1`, '10,000 characters'],
  ['brackets', `${'('.repeat(32)}1${')'.repeat(32)}`, 1, `${'ABS({'.repeat(16)}(1)`, '32 deep'],
  ['CASEs', `${'CASE '.repeat(400)}1${' WHEN 1 THEN 1 END'.repeat(400)}`, 1, 'CASE '.repeat(2000), 'too deeply'],
])('text at the limit of %s works, and past it is invalid', (_name, within, result, past, words) => {
  expect(evaluateFormula(within)).toBe(result);
  const error = thrownBy(() => evaluateFormula(past));
  expect(error).toMatchObject({ code: 'INVALID_FORMULA', message: expect.stringContaining(words) });
});

test.each([
  ['1 ^ 100000', 1, '1 ^ 100001', '±100,000'],
  ['1 >> 100000', 0, '1 >> 100001', '±100,000'],
  ['ROUND(1.5, 100000)', 1.5, 'ROUND(1.5, -100001)', '±100,000'],
  ['1e100000 > 1', true, '1e100001 > 1', '±100,000'],
  ['LEN(CONCAT(text, text))', 100_000, 'CONCAT(text, text, 1)', 'text over 100,000'],
  ['COUNT(half + half)', 100_000, 'half + half + {1}', 'list over 100,000'],
  ['COUNT({half, half})', 2, 'MAP(few, x, half)', 'list over 100,000'],
  ['ALL(few, a, ALL(few, b, a + b >= 0))', true, 'ALL(few, a, ALL(few, b, ALL(few, c, TRUE)))', '1,000,000 steps'],
])('%s works, but a little more fails', (within, result, past, words) => {
  expect(evaluateFormula(within, facts)).toBe(result);
  const error = thrownBy(() => evaluateFormula(past, facts));
  expect(error).toMatchObject({ code: 'EVALUATION_FAILED', message: expect.stringContaining(words) });
});

test('nothing outweighs running out of steps', () => {
  const error = thrownBy(() => evaluateFormula('ANY(half, a, ANY(half, b, FALSE)) OR TRUE', facts));
  expect(error.message).toContain('1,000,000 steps');
});

test('long runs of signs and operators, and facts that hold themselves, leave the stack alone', () => {
  const loop = [];
  loop.push(loop);
  expect(evaluateFormula(`${'-'.repeat(9999)}1`)).toBe(-1);
  expect(evaluateFormula(`x${'[0]'.repeat(3000)}`, { x: [] })).toBe(null);
  expect(thrownBy(() => evaluateFormula('SUM(loop)', { loop })).code).toBe('EVALUATION_FAILED');
  expect(thrownBy(() => evaluateFormula('REDUCE(half, a, x, {a})', facts)).code).toBe('EVALUATION_FAILED');
});
