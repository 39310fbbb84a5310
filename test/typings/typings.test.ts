// Each sample is an application's code, checked against the built package. A line that must not compile follows
// an expect-error comment, which is itself an error if the line does compile.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { userProject } from '../support/user-project';

const FOLDER = path.join(__dirname, 'samples');
const names = readdirSync(FOLDER);
const texts = names.map((name) => readFileSync(path.join(FOLDER, name), 'utf8'));

/** `typeOf(value).is<T>()` compiles only if the value has exactly that type, so never for `any`. */
const TYPE_OF = `export {};
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  declare global {
    function typeOf<A>(value: A): { is<B>(...unless: Same<A, B> extends true ? [] : [actual: A]): void };
  }`;
const WRONG_ON_PURPOSE = 'typeOf(JSON.parse("1")).is<number>();\n// @ts-expect-error\ntypeOf(1).is<number>();';

let errors: { line: number; message: string }[][];
beforeAll(() => {
  const project = userProject();
  errors = project.typeErrors([...texts, TYPE_OF, WRONG_ON_PURPOSE]);
  project.remove();
});

test.each(names)('%s compiles as it says, with no cast', (name) => {
  const index = names.indexOf(name);
  expect(errors[index]).toEqual([]);
  expect(texts[index]).not.toMatch(/\bas (?!const)|: any\b|!\./);
});

test('a type that is any, and a line that compiles though it should not, are both caught', () => {
  expect(errors.at(-1).map(({ line }) => line)).toEqual([1, 2]);
});
