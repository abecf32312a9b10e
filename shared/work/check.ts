/** Neither side trusts the other's messages: a worker checks its task, and the coordinator the result. */
import { bandHolds, bandOf } from '../physics/band.js';
import { LIMITS } from '../physics/limits.js';
import { etaOf, firstTestedN, likelyEnd, lmaxToSumTail } from '../physics/reach.js';
import { LINE_RULES } from './lines.js';
import { resultBytes, resultLength } from './shape.js';
import {
  MAX_BAND_ROWS,
  MAX_COLUMNS,
  MAX_R,
  MAX_RESULT_BYTES,
  PARTS_AND_ERRORS,
  TAILS,
  type BandTask,
  type ClosingTask,
  byKind,
  type Line,
  type Result,
  type SumTask,
  type Task,
} from './task.js';

/** Some hours of work. The plan stays far below it. */
const MAX_LEVELS = 1e13;

function demand(holds: boolean, otherwise: string): void {
  if (!holds) throw new Error(otherwise);
}

function isWithin(value: number, least: number, most: number): boolean {
  return value >= least && value <= most;
}

const checkFields: (task: Task) => void = byKind({
  batch: ({ tasks }) => {
    tasks.forEach(checkFields);
  },
  sum: checkSum,
  closing: checkClosing,
  band: checkBand,
  direct: ({ lines }) => {
    lines.forEach(checkLine);
  },
});

export function checkTask(task: Task): void {
  checkFields(task);
  demand(resultBytes(task) < MAX_RESULT_BYTES, 'its result would be too long');
}

function checkMu(mu: number): void {
  demand(isWithin(mu, LIMITS.smallestMu, LIMITS.largestMu), `mu = ${mu} is out of range`);
}

/** The anchors of a tail lie as far below zero as the first omitted threshold lies above. */
function checkR(r: number, mu: number): void {
  const least = -Math.max(LIMITS.momentum, 4 * LIMITS.lmax * mu);
  demand(isWithin(r, least, LIMITS.momentum), `r = ${r} is out of range`);
}

function checkQ(q: number): void {
  demand(isWithin(q, 0, LIMITS.momentum), `q = ${q} is out of range`);
}

function checkSum(task: SumTask): void {
  const { lmax, columns, nFrom } = task;
  checkLevels(task);
  let levels = 0;
  for (const { q, nTo } of columns) {
    const end = likelyEnd(etaOf(task.mu, q), lmax);
    demand(isWithin(nTo, nFrom + 1, end), `n from ${nFrom} to ${nTo} is out of range`);
    levels += (nTo - nFrom) * (lmax + 1);
  }
  demand(levels <= MAX_LEVELS, `it has ${levels} levels`);
}

function checkClosing(task: ClosingTask): void {
  const { mu, lmax, tail, r, columns } = task;
  checkLevels(task);
  let levels = 0;
  for (const { q, nFrom, earlier } of columns) {
    const eta = etaOf(mu, q);
    demand(nFrom <= firstTestedN(eta, lmax), `n from ${nFrom} is out of range`);
    const isWhole = earlier.length === 0 || earlier.length === r.length * PARTS_AND_ERRORS;
    demand(isWhole, `it has ${earlier.length} earlier sums`);
    const isSummable = r[0] >= 1 && lmax >= lmaxToSumTail(mu, r[r.length - 1], eta);
    demand(tail !== 'summed' || isSummable, `the tail past lmax = ${lmax} cannot be summed`);
    levels += (likelyEnd(eta, lmax) - nFrom) * (lmax + 1);
  }
  demand(levels <= MAX_LEVELS, `it has ${levels} levels`);
}

function checkLevels({ mu, lmax, tail, r, columns }: SumTask | ClosingTask): void {
  checkMu(mu);
  demand(lmax <= LIMITS.lmax, `lmax = ${lmax} is out of range`);
  demand(TAILS.includes(tail), `the tail "${tail}" is unknown`);
  demand(isWithin(r.length, 1, MAX_R), `it has ${r.length} values of r`);
  demand(isWithin(columns.length, 1, MAX_COLUMNS), `it has ${columns.length} values of q`);
  r.forEach((value, index) => {
    checkR(value, mu);
    demand(value < 1 || value <= LIMITS.rOverMu * mu, `r/mu = ${value / mu} is out of range`);
    demand(index === 0 || value >= r[index - 1], 'its r are not in rising order');
  });
  for (const { q } of columns) {
    checkQ(q);
    demand(etaOf(mu, q) <= LIMITS.eta, `eta = ${etaOf(mu, q)} is out of range`);
  }
}

function checkBand({ mu, r, q, lFrom, lTo }: BandTask): void {
  checkMu(mu);
  checkR(r, mu);
  checkQ(q);
  demand(bandHolds(mu, r, q), 'the route band does not apply');
  demand(r <= LIMITS.rOverMu * mu, `r/mu = ${r / mu} is out of range`);
  const { from, to } = bandOf(mu, r, q).rows;
  const isInside = lFrom >= from && lTo <= to && isWithin(lTo - lFrom, 1, MAX_BAND_ROWS);
  demand(isInside && Number.isInteger(lFrom), `l from ${lFrom} to ${lTo} is out of range`);
}

function checkLine({ route, mu, q, r, rTo = [] }: Line): void {
  checkQ(q);
  if (mu !== 0) checkMu(mu);
  for (const value of [...r, ...rTo]) checkR(value, mu);
  const applies =
    Object.hasOwn(LINE_RULES, route) &&
    r.every((r, index) => LINE_RULES[route].holds({ mu, r, q, rTo: rTo[index] }));
  demand(applies, `the route ${route} does not apply`);
}

export function checkResult(task: Task, { values }: Result): void {
  const length = resultLength(task);
  demand(values.length === length, `it has ${values.length} values, not ${length}`);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) throw new Error('it holds NaN');
  }
}
