import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import ts from 'typescript';

export const ROOT = path.join(__dirname, '../..');

export const USER_OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts'],
  module: ts.ModuleKind.Node16,
  strict: true,
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

/** A scratch application that has the built package installed. Run `npm run build` first, as `npm test` does. */
export function userProject() {
  const outer = realpathSync(mkdtempSync(path.join(tmpdir(), 'rules-user-')));
  const folder = path.join(outer, 'app');
  mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(outer, 'node_modules'), 'junction');
  symlinkSync(ROOT, path.join(folder, 'node_modules/sequelize-rules'), 'junction');

  function write(name, text) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
    return file;
  }

  /** Checks all the texts as one program, since loading the libraries' types is the slow part. */
  function typeErrors(texts) {
    const files = texts.map((text, index) => write(`checked/${index}.mts`, text));
    const typeRoots = [path.join(ROOT, 'node_modules/@types')];
    const program = ts.createProgram(files, { ...USER_OPTIONS, noEmit: true, types: ['node'], typeRoots });
    return files.map((file) => {
      const source = program.getSourceFile(file);
      return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((found) => ({
        line: source.getLineAndCharacterOfPosition(found.start).line + 1,
        message: ts.flattenDiagnosticMessageText(found.messageText, '\n'),
      }));
    });
  }

  return { write, typeErrors, remove: () => rmSync(outer, { recursive: true, force: true }) };
}
