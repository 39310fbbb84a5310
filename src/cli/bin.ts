#!/usr/bin/env node
import { main } from './main';
import { EXIT, write } from './output';

// `write` deals with a closed pipe.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

// Until it is known to have ended well: a promise that never settles would otherwise end the process with 0.
process.exitCode = EXIT.couldNotRun;

main(process.argv.slice(2)).then(async (exitCode) => {
  await Promise.allSettled([write(process.stdout, ''), write(process.stderr, '')]);
  // Loading the application may have started servers or timers, which would keep the process alive.
  process.exit(exitCode);
});
