/** Takes the finished points that other runs share with a scan. */
import { pointSelector } from '../../../coordinator/plan/numbering.js';
import { readJournal, type RunHead } from '../../../coordinator/store/directory/inspect.js';
import type { Receiver, Recovered } from '../../../coordinator/store/store.js';
import { countPoints, type Scan } from '../../../shared/scan/scan.js';
import { formatCount } from '../../../shared/text/format.js';
import { copyPoint, emptyOutcomes, type Outcomes } from '../../../shared/work/outcomes.js';
import type { PointList } from '../../../shared/work/points.js';
import { pointsOf } from '../../observables/layout.js';
import { PointIndex } from './point-index.js';

export interface Taking {
  readonly taken: number;
  /** What the other run holds, unless its settings rule it out. */
  readonly recovered?: Recovered;
  /** Why none was taken. */
  reason(): string;
}

/** Finds the numbers, in this scan, of the point at each place of some outcomes. */
type Matcher = (outcomes: Outcomes) => (place: number) => readonly number[];

export class PointTaker {
  private index?: PointIndex;

  constructor(
    private readonly scan: Scan,
    private readonly store: Receiver,
    private readonly signal?: AbortSignal,
  ) {}

  async takeFrom(head: RunHead, isSameScan: boolean): Promise<Taking> {
    const difference = describeSettings(head.scan, this.scan);
    if (difference) return { taken: 0, reason: () => difference };
    const match: Matcher = isSameScan ? samePoints : this.matcher(head.scan);
    let [shared, taken] = [0, 0];
    const recovered = await readJournal(head, (outcomes) => {
      this.signal?.throwIfAborted();
      const [pointsAt, { done }] = [match(outcomes), this.store.recovered];
      const [places, points]: number[][] = [[], []];
      outcomes.points.forEach((_, place) => {
        for (const point of pointsAt(place)) {
          shared++;
          if (done[point]) continue;
          places.push(place);
          points.push(point);
        }
      });
      taken += points.length;
      return points.length > 0 ? this.store.givePoints(pick(outcomes, places, points)) : undefined;
    });
    const reason = (): string =>
      shared > 0
        ? `this run already has the ${formatCount(shared)} that they share`
        : this.describeMismatch(head.scan);
    return { taken, recovered, reason };
  }

  private matcher(other: Scan): Matcher {
    const index = (this.index ??= new PointIndex(listOf(this.scan)));
    const select = pointSelector(pointsOf(other));
    const isSeen = new Uint8Array(countPoints(this.scan));
    return (outcomes) => {
      const find = index.finder(select(outcomes.points));
      return (place) => {
        const first = find(place);
        if (first === undefined || isSeen[first]) return [];
        isSeen[first] = 1;
        return index.copiesOf(first);
      };
    };
  }

  private describeMismatch(other: Scan): string {
    const index = (this.index ??= new PointIndex(listOf(this.scan)));
    const list = listOf(other);
    const hasAny = (find: (place: number) => number | undefined): boolean =>
      list.mu.some((_, place) => find(place) !== undefined);
    if (hasAny(index.finder(list))) return 'it has not finished any of those that they share';
    if (hasAny(index.finder(list, 'lmax'))) return 'it has some of these points, with another lmax';
    return 'none of its points has exactly the mu, r and q of one of these';
  }
}

const samePoints: Matcher = (outcomes) => (place) => [outcomes.points[place]];

function describeSettings(theirs: Scan, ours: Scan): string | undefined {
  const key = (['method', 'alpha'] as const).find((one) => theirs[one] !== ours[one]);
  return key && `its ${key} is ${theirs[key]}, and this scan's is ${ours[key]}`;
}

function listOf(scan: Scan): PointList {
  const points = pointsOf(scan);
  if (points.list && points.grids.length === 0) return points.list;
  return pointSelector(points)(new Uint32Array(countPoints(scan)).map((_, point) => point));
}

/** The outcomes at some places, under new numbers. */
function pick(outcomes: Outcomes, places: number[], points: number[]): Outcomes {
  const picked = emptyOutcomes(Uint32Array.from(points));
  places.forEach((place, to) => {
    copyPoint(outcomes, place, picked, to);
  });
  return picked;
}
