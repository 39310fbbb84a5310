import { examplesOfPage, examplesOfSource } from './examples';
import { brokenLinks } from './links';
import { exampleRunner } from './run-examples';

const block = (...lines) => ['```ts', ...lines, '```'];
const page = (...lines) => examplesOfPage('page.md', ['# Title', ...lines.flat()].join('\n'))[0];
const IMPORT = "import { evaluateFormula } from 'sequelize-rules/core';";

const EXAMPLES = {
  right: page(
    block(IMPORT, 'const two = await Promise.resolve(2); // => 2'),
    ['Prose.', '```ts fragment', 'not code', '```', '```sh', 'npm test', '```'],
    block("evaluateFormula('{x, 3}', { x: two });", '// => [', '//   2, 3,', '// ]', '// A remark.'),
    block("evaluateFormula('1 / 0'); // => throws EVALUATION_FAILED", 'setInterval(() => {}, 1000);'),
  ),
  wrongValues: page(block(IMPORT), block("evaluateFormula('1 + 1'); // => '2'", 'const list = [1];', '// => [2]')),
  wrongType: page(block(IMPORT, 'evaluateFormula;', 'const count: number = null;')),
  throwing: page(block(IMPORT, '[1].length;', '// => 1', "evaluateFormula('1 / 0');")),
  notThrowing: page(block(IMPORT, "evaluateFormula('1'); // => throws EVALUATION_FAILED")),
  unreached: page(block('function never() {', '  1; // => 1', '}', 'if (Date.now()) {} // => 2')),
  unfinished: page(block('await new Promise(() => {});')),
  comment: examplesOfSource(
    'code.ts',
    ['/**', ' * @example', " * evaluateFormula('1'); // => 2", ' */', ''].join('\n'),
    {
      'sequelize-rules/core': ['evaluateFormula', 'configure'],
    },
  )[0],
};

let runner: ReturnType<typeof exampleRunner>;
beforeAll(() => {
  runner = exampleRunner(Object.values(EXAMPLES));
});
afterAll(() => runner.close());

test.each([
  ['right', []],
  ['wrongValues', ["page.md:6: claims '2', but gives 2", 'page.md:8: claims [ 2 ], but gives [ 1 ]']],
  ['wrongType', ["page.md:5: Type 'null' is not assignable to type 'number'."]],
  ['throwing', [expect.stringMatching(/^page.md:6: throws .*zero/)]],
  ['notThrowing', ['page.md:4: claims to throw EVALUATION_FAILED, but throws nothing']],
  ['unreached', [4, 6].map((line) => `page.md:${line}: makes a claim that was never checked`)],
  ['unfinished', [expect.stringContaining('page.md: stopped before its end')]],
  ['comment', ['code.ts:3: claims 2, but gives 1']],
])('the faults of the example "%s" are named with their lines', (name, faults) => {
  expect(runner.faultsOf(EXAMPLES[name])).toEqual(faults);
});

test('a link to no file or no heading is found', () => {
  const text = [
    '# The `top`, here',
    '[a](../LICENSE) [b](#the-top-here) [c](https://example.com/x) `[d](code)`',
    '[e](missing.md) [f](#bottom)',
  ].join('\n');
  expect(brokenLinks('test/page.md', text)).toEqual(['test/page.md:3: missing.md', 'test/page.md:3: #bottom']);
});
