/** The result of a range of n leaves out the numbers that are known to be zero. */
import { countBelow } from '../numerics/bisect.js';
import { FORM_FACTORS, PARTS, PARTS_AND_ERRORS, type Levels } from './task.js';

/** Below this index no r is at or beside a threshold of any n from `nFrom` on. */
function firstOpen({ mu, r }: Levels, nFrom: number): number {
  return countBelow(r, Math.max(1, (nFrom * mu) / 2));
}

/** A truncated sum does not follow the last bit of r, since its error is that of its cut. */
function openWidth({ tail }: Levels): number {
  return tail === 'omitted' ? PARTS : PARTS_AND_ERRORS;
}

export function countCarried(levels: Levels, nFrom: number): number {
  const closed = firstOpen(levels, nFrom);
  return closed * FORM_FACTORS + (levels.r.length - closed) * openWidth(levels);
}

/** The places of the numbers that it carries, among the parts and errors of one q. */
export function carriedBy(levels: Levels, nFrom: number): number[] {
  const closed = firstOpen(levels, nFrom);
  const places: number[] = [];
  for (let index = 0; index < levels.r.length; index++) {
    const [end, step] = index < closed ? [PARTS, 2] : [openWidth(levels), 1];
    for (let k = 0; k < end; k += step) places.push(index * PARTS_AND_ERRORS + k);
  }
  return places;
}
