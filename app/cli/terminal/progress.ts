/** Progress on standard error: a bar on a terminal, and a plain line now and then elsewhere. */
import type { Progress } from '../../../coordinator/schedule/events.js';
import { formatCount, formatDuration } from '../../../shared/text/format.js';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';
/** In milliseconds. Work that ends before the first report shows nothing. */
const ON_TERMINAL = { first: 300, every: 100 };
const IN_LOG = { first: 2000, every: 10_000 };

export interface ProgressDisplay {
  readonly update: (progress: Progress) => void;
  /** Takes the bar off the terminal. */
  readonly close: () => void;
}

export function showProgress(stream: NodeJS.WriteStream = process.stderr): ProgressDisplay {
  const hasBar = stream.isTTY && process.env.TERM !== 'dumb';
  const pace = hasBar ? ON_TERMINAL : IN_LOG;
  let latest: Progress | undefined;
  let timer = setTimeout(draw, pace.first).unref();

  function draw(): void {
    timer = setTimeout(draw, pace.every).unref();
    if (!latest) return;
    stream.write(hasBar ? CLEAR_LINE + bar(latest, stream.columns) : `${describe(latest)}\n`);
  }

  return {
    update: (progress): void => {
      latest = progress;
    },
    close: (): void => {
      clearTimeout(timer);
      if (hasBar) stream.write(CLEAR_LINE);
    },
  };
}

/** Rounded down, so that only finished work shows 100%. */
export function formatPercent(progress: number): string {
  return `${(Math.floor(progress * 1000) / 10).toFixed(1)}%`;
}

function describe({ progress, pointsDone, pointsTotal, secondsLeft }: Progress): string {
  const points = `${formatCount(pointsDone)} of ${formatCount(pointsTotal)} points`;
  const left = secondsLeft === null ? '' : `, ${formatDuration(secondsLeft)} left`;
  return `${formatPercent(progress)}${left}, ${points}`;
}

/** A line that wrapped could not be drawn over, so it is cut to the terminal's width. */
function bar(progress: Progress, columns: number): string {
  const filled = '█'.repeat(Math.floor(progress.progress * BAR_WIDTH));
  return `${filled.padEnd(BAR_WIDTH, '░')} ${describe(progress)}`.slice(0, (columns || 80) - 1);
}
