import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import path from 'node:path';
import { ROOT, userProject } from '../support/user-project';

/** A copy of the example, compiled in a scratch application that has the built package installed. */
export function buildShop(...compilerFlags) {
  const project = userProject();
  const folder = path.dirname(project.write('package.json', '{}'));
  for (const part of ['src', 'public', 'tsconfig.json']) {
    cpSync(path.join(ROOT, 'example-app', part), path.join(folder, part), { recursive: true });
  }
  const tsc = [require.resolve('typescript/bin/tsc'), '-p', folder, ...compilerFlags];
  const compiled = spawnSync(process.execPath, tsc, { encoding: 'utf8' });
  if (compiled.status !== 0) throw new Error(`The example does not compile:\n${compiled.stdout}${compiled.stderr}`);
  return { start: (env = {}) => start(folder, env), remove: project.remove };
}

/** Runs the shop as a process of its own, on a free port. Rejects with what it printed if it exits instead. */
async function start(folder, env) {
  const child = spawn(process.execPath, [path.join(folder, 'dist/server.js')], {
    env: { ...process.env, DATABASE_URL: '', PORT: '0', ...env },
  });
  const closed = once(child, 'close');
  let errors = '';
  child.stderr.on('data', (text) => {
    errors += text;
  });
  const [first] = await Promise.race([once(child.stdout, 'data'), closed]);
  const url = /http:\/\/127\.0\.0\.1:\d+/.exec(String(first))?.[0];
  async function stop() {
    child.kill();
    await closed;
    return errors;
  }
  if (!url) throw new Error(await stop());
  return { url, stop };
}
