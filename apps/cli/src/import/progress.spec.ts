import { jest } from '@jest/globals';
import { Progress } from './progress.js';

const { isTTY } = process.stderr;
let written;
beforeEach(() => {
  written = [];
  jest.useFakeTimers();
  jest.spyOn(process.stderr, 'write').mockImplementation((text) => written.push(text) > 0);
  process.stderr.isTTY = false;
});
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
  process.stderr.isTTY = isTTY;
});

it.each([
  [{}, 'Uploading: 0 of 100 files, 0 B/s'],
  [{ filesSent: 10, bytesSent: 6e6 }, 'Uploading: 10 of 100 files, 2.0 MB/s, about 27 s left'],
  [
    { filesSent: 60, bytesSent: 6e6, bytesSkipped: 30e6 },
    'Uploading: 60 of 100 files, 2.0 MB/s, about 12 s left',
  ],
  [{ filesSent: 1, bytesSent: 3e5 }, 'Uploading: 1 of 100 files, 100.0 kB/s, about 10 min left'],
  [{ filesSent: 100, filesFinished: 30 }, 'Importing: 30 of 100 files, 10.0 a second, about 7 s left'],
  [{ filesSent: 100, filesFinished: 100 }, 'Importing: 100 of 100 files, 33.3 a second'],
])('shows the rate and the time left, three seconds into 60 MB with %j', (state, line) => {
  Object.assign(new Progress(100, 60e6), state);
  jest.advanceTimersByTime(3_000);
  expect(written).toEqual([`${line}\n`]);
});

it('redraws one line on a terminal, and wipes it at the end', () => {
  process.stderr.isTTY = true;
  const progress = new Progress(2, 1000);
  jest.advanceTimersByTime(200);
  progress.stop();
  jest.advanceTimersByTime(3_000);
  expect(written).toEqual(['\r\x1b[KUploading: 0 of 2 files, 0 B/s', '\r\x1b[K']);
});
