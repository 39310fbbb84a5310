import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { USER_OPTIONS, userProject } from '../support/user-project';
import { withAssertions } from './assertions';

const CLAIMS = pathToFileURL(path.join(__dirname, 'claims.mjs')).href;

/** Runs in a process and a folder of its own, so an example may define evaluators and write files. */
function runFaults(project, code, folder) {
  const compilerOptions = { ...USER_OPTIONS, inlineSourceMap: true };
  const { outputText } = ts.transpileModule(withAssertions(code), { compilerOptions, fileName: 'example.mts' });
  const file = project.write(`${folder}/example.mjs`, outputText);
  const { output, stderr } = spawnSync(
    process.execPath,
    ['--enable-source-maps', '--stack-trace-limit=100', '--import', CLAIMS, file],
    { cwd: path.dirname(file), stdio: ['ignore', 'ignore', 'pipe', 'pipe'], encoding: 'utf8', timeout: 100_000 },
  );
  const reports = output[3].split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
  if (reports.length === 0) return [{ message: `stopped before its end. ${stderr}` }];
  return reports.filter((report) => report !== 'finished');
}

/** Type-checks all the examples at once. `faultsOf` then runs one, and gives its faults as "file:line: message". */
export function exampleRunner(examples) {
  const project = userProject();
  const typeErrors = project.typeErrors(examples.map(({ code }) => code));
  return {
    faultsOf(example) {
      const index = examples.indexOf(example);
      const faults = [...typeErrors[index], ...runFaults(project, example.code, `run-${index}`)];
      return faults.map(({ line, message }) => `${example.file}${line ? `:${line}` : ''}: ${message}`);
    },
    close: project.remove,
  };
}
