/** Between the points of a scan and their numbers. */
import { countBelow } from '../../shared/numerics/bisect.js';
import {
  NO_BIN,
  NO_LMAX,
  emptyList,
  type Point,
  type PointGrid,
  type PointList,
  type Points,
} from '../../shared/work/points.js';
import { pointAt, type NumberedGrid } from './routes/patch.js';

export function numberGrids(grids: readonly PointGrid[]): NumberedGrid[] {
  const firsts = firstNumbers(grids);
  return grids.map(({ mu, lmax, r, q, rTo }, index) => ({
    mu,
    lmax,
    r,
    q,
    rTo,
    numberOf: (rIndex, qIndex) => firsts[index] + qIndex * r.length + rIndex,
  }));
}

/** Returns a function that lists the points with the given numbers. */
export function pointSelector({
  grids,
  list = emptyList(0),
}: Points): (numbers: Uint32Array) => PointList {
  const firsts = firstNumbers(grids);
  return (numbers) => {
    const selected = emptyList(numbers.length);
    numbers.forEach((number, to) => {
      const index = countBelow(firsts, number + 1) - 1;
      const place = number - firsts[index];
      if (index < grids.length) copyFromGrid(grids[index], place, selected, to);
      else copyFromList(list, place, selected, to);
    });
    return selected;
  };
}

export function everyPoint(
  { grids, list = emptyList(0) }: Points,
  holds: (point: Point) => boolean,
): boolean {
  const holdsAt = (mu: number, place: number): boolean => {
    const lmax = list.lmax[place] === NO_LMAX ? undefined : list.lmax[place];
    return holds({ mu, r: list.r[place], q: list.q[place], lmax });
  };
  const holdsOn = (grid: PointGrid): boolean =>
    grid.q.every((_, q) => grid.r.every((_, r) => holds(pointAt(grid, r, q))));
  return grids.every(holdsOn) && list.mu.every(holdsAt);
}

/** Of each grid, and then of the list. */
function firstNumbers(grids: readonly PointGrid[]): number[] {
  let next = 0;
  return [0, ...grids.map(({ r, q }) => (next += r.length * q.length))];
}

function copyFromGrid(grid: PointGrid, place: number, target: PointList, to: number): void {
  target.mu[to] = grid.mu;
  target.r[to] = grid.r[place % grid.r.length];
  target.q[to] = grid.q[Math.floor(place / grid.r.length)];
  target.lmax[to] = grid.lmax ?? NO_LMAX;
  target.rTo[to] = grid.rTo?.[place % grid.r.length] ?? NO_BIN;
}

function copyFromList(list: PointList, place: number, target: PointList, to: number): void {
  target.mu[to] = list.mu[place];
  target.r[to] = list.r[place];
  target.q[to] = list.q[place];
  target.lmax[to] = list.lmax[place];
  target.rTo[to] = list.rTo[place];
}
