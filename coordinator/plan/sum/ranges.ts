/** Cuts a Landau sum into ranges of n, each of about the same time and of a bounded result. */
import { resultBytes } from '../../../shared/work/shape.js';
import { MOST_RESULT_BYTES, STRIP } from '../../../shared/work/task.js';
import type { Effort } from '../../merge/block.js';
import { levelsOf, stripSeconds } from './cost.js';
import { rangeTask, type PlannedColumn, type Range, type Sum } from '../../merge/sum.js';

/** Room for the keys and lengths of a Result. */
const FRAMING_BYTES = 1024;

/** The time of a strip changes slowly, so this many are timed along each task. */
const SAMPLES = 4;

/** The first n, from this one on, that some column needs. Infinity if there is none. */
function nextN({ columns }: Sum, n: number): number {
  const starts = columns.filter(({ nTo }) => nTo > n).map(({ nFrom }) => Math.max(n, nFrom));
  return Math.min(...starts);
}

function takingPart({ columns }: Sum, nFrom: number, nTo: number): PlannedColumn[] {
  return columns.filter((column) => column.nFrom < nTo && column.nTo > nFrom);
}

interface Step {
  readonly nTo: number;
  readonly seconds: number;
}

/**
 * As many strips from n on as take about `seconds` and cost alike. So a step ends where a column
 * joins or begins its terms, and n grows by at most half in it.
 */
function step(sum: Sum, n: number, seconds: number): Step {
  const columns = takingPart(sum, n, n + STRIP);
  if (columns.length === 0) return { nTo: n, seconds: 0 };
  const each = stripSeconds(sum, columns, n);
  const changes = sum.columns.flatMap(({ nFrom, termsFrom }) => [nFrom, termsFrom]);
  const isInTerms = columns.some(({ termsFrom }) => termsFrom < n + STRIP);
  const free = isInTerms ? 0 : Math.min(...changes.filter((change) => change > n)) - n;
  const strips = Math.max(
    1,
    Math.floor(Math.min(seconds / each, free / STRIP, 1 + n / (2 * STRIP))),
  );
  return { nTo: n + strips * STRIP, seconds: strips * each };
}

export function estimateSum(sum: Sum): Effort {
  let seconds = 0;
  for (let n = nextN(sum, 0); n < Infinity;) {
    const next = step(sum, n, Infinity);
    seconds += next.seconds;
    n = nextN(sum, next.nTo);
  }
  const levels = sum.columns.reduce(
    (count, { nFrom, nTo }) => count + levelsOf(sum, nFrom, nTo),
    0,
  );
  return { seconds, levels };
}

function rangeOf(sum: Sum, nFrom: number, nTo: number): Range {
  const ends = takingPart(sum, nFrom, nTo).map((column) => ({
    column: sum.columns.indexOf(column),
    nTo: Math.min(nTo, column.nTo),
  }));
  return { nFrom, ends };
}

function fits(sum: Sum, nFrom: number, nTo: number): boolean {
  return resultBytes(rangeTask(sum, rangeOf(sum, nFrom, nTo))) < MOST_RESULT_BYTES - FRAMING_BYTES;
}

/** Where the task that starts at `nFrom` ends, and its time. */
function growTask(sum: Sum, nFrom: number, taskSeconds: number): Step {
  let { nTo, seconds } = step(sum, nFrom, taskSeconds / SAMPLES);
  // One strip is too much if many columns report their terms in it.
  while (!fits(sum, nFrom, nTo)) nTo--;
  for (;;) {
    const next = step(sum, nTo, taskSeconds / SAMPLES);
    const isFull = seconds + next.seconds > taskSeconds || !fits(sum, nFrom, next.nTo);
    if (next.nTo === nTo || isFull) return { nTo, seconds };
    nTo = next.nTo;
    seconds += next.seconds;
  }
}

export function cutSum(sum: Sum, taskSeconds: number): { range: Range; effort: Effort }[] {
  const cuts: { range: Range; effort: Effort }[] = [];
  for (let nFrom = nextN(sum, 0); nFrom < Infinity;) {
    const { nTo, seconds } = growTask(sum, nFrom, taskSeconds);
    const range = rangeOf(sum, nFrom, nTo);
    const levels = range.ends.reduce((count, end) => count + levelsOf(sum, nFrom, end.nTo), 0);
    cuts.push({ range, effort: { seconds, levels } });
    nFrom = nextN(sum, nTo);
  }
  return cuts;
}
