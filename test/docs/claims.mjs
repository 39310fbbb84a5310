// Loaded before an example, in its process. Reports each fault to the parent as `{ line, message }`.
import { writeSync } from 'node:fs';
import { inspect, isDeepStrictEqual } from 'node:util';

const reached = new Set();
const report = (line, message) => writeSync(3, `${JSON.stringify({ line, message })}\n`);
const show = (value) => inspect(value, { depth: null, breakLength: Number.POSITIVE_INFINITY });

globalThis.__claims = {
  equal(line, actual, expected) {
    reached.add(line);
    if (!isDeepStrictEqual(actual, expected)) report(line, `claims ${show(expected)}, but gives ${show(actual)}`);
  },
  threw(line, code, error) {
    reached.add(line);
    if (error?.code !== code) report(line, `claims to throw ${code}, but throws ${error?.message ?? 'nothing'}`);
  },
  finish(claimed) {
    for (const line of claimed) if (!reached.has(line)) report(line, 'makes a claim that was never checked');
    writeSync(3, '"finished"\n');
    // An example need not close its pool or its server.
    process.exit(0);
  },
};

process.on('uncaughtException', (error) => {
  const line = /example\.mts:(\d+)/.exec(error?.stack)?.[1];
  report(line && Number(line), `throws ${error?.message ?? error}`);
  process.exit(1);
});
