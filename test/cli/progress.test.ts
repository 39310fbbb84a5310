import { Progress } from '../../src/cli/progress';

beforeAll(() => jest.useFakeTimers());
afterAll(() => jest.useRealTimers());

function drawn(isTTY, ms, TERM = 'xterm') {
  jest.replaceProperty(process, 'env', { TERM });
  const written = [];
  const progress = new Progress('Importing', { isTTY, columns: 80, write: (text) => written.push(text) } as never);
  progress.update(1200);
  jest.advanceTimersByTime(ms);
  progress.stop();
  jest.advanceTimersByTime(ms);
  return written;
}

test('long work on a terminal shows one line, and clears it', () => {
  expect(drawn(true, 2000).slice(-2)).toEqual(['\r\x1b[KImporting: 1,200 rule sets read, 2 s', '\r\x1b[K']);
});

test('quick work, a pipe and a dumb terminal show nothing', () => {
  expect([drawn(true, 100), drawn(false, 2000), drawn(true, 2000, 'dumb')]).toEqual([[], [], []]);
});
