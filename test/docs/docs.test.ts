// To check one page: npm run build && PAGE=docs/time.md npx jest test/docs/docs
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT } from '../support/user-project';
import { examplesOfPage, examplesOfSource, pages, read, sourceFiles } from './examples';
import { brokenLinks } from './links';
import { exampleRunner } from './run-examples';

const isWanted = (file) => file.includes(process.env.PAGE ?? '');
const requireBuilt = createRequire(path.join(ROOT, 'package.json'));
const publicNames = Object.fromEntries(
  ['.', './admin']
    .filter((entry) => entry in requireBuilt('./package.json').exports)
    .map((entry) => path.posix.join('sequelize-rules', entry))
    .map((entry) => [entry, Object.keys(requireBuilt(entry))]),
);

const examples = [
  ...pages().flatMap((file) => examplesOfPage(file, read(file))),
  ...sourceFiles().flatMap((file) => examplesOfSource(file, read(file), publicNames)),
].filter(({ file }) => isWanted(file));

describe('the examples compile, run and give what they claim', () => {
  let runner: ReturnType<typeof exampleRunner>;
  beforeAll(() => {
    runner = exampleRunner(examples);
  });
  afterAll(() => runner.close());

  for (const example of examples) test(example.name, () => expect(runner.faultsOf(example)).toEqual([]));
});

test('every relative link leads to a file and a heading', () => {
  expect(
    pages()
      .filter(isWanted)
      .flatMap((file) => brokenLinks(file, read(file))),
  ).toEqual([]);
});
