import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';

import { showProgress } from '../../app/cli/terminal/progress.js';

const PROGRESS = {
  ...{ progress: 0.5, secondsLeft: 200, pointsDone: 70_000, pointsTotal: 149_172 },
  ...{ levelsDone: 0, levelsTotal: 0 },
};

function shown(terminal: object, milliseconds: number) {
  const written: string[] = [];
  const stream = { ...terminal, write: (text: string) => written.push(text) };
  const display = showProgress(stream as unknown as NodeJS.WriteStream);
  display.update(PROGRESS);
  vi.advanceTimersByTime(milliseconds);
  display.close();
  vi.advanceTimersByTime(60_000);
  return written;
}

describe('the display of progress', () => {
  beforeEach(() => void vi.useFakeTimers().stubEnv('TERM', 'xterm'));
  afterEach(() => void vi.useRealTimers().unstubAllEnvs());

  it('is a plain line now and then in a log, and nothing for short work', () => {
    expect(shown({}, 1000)).toEqual([]);
    const line = '50.0%, 3.3 min left, 70,000 of 149,172 points\n';
    expect(shown({}, 15_000)).toEqual([line, line]);
  });

  it('is a bar that fits the terminal, and is wiped at the end', () => {
    expect(shown({ isTTY: true, columns: 45 }, 350)).toEqual([
      `\r\x1b[K${'█'.repeat(12)}${'░'.repeat(12)} 50.0%, 3.3 min left`,
      '\r\x1b[K',
    ]);
  });
});
