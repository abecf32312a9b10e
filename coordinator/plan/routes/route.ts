import type { Method, Point, PointGrid } from '../../../shared/work/points.js';
import type { Block } from '../../merge/block.js';
import type { Patch } from './patch.js';

/** What the plan knows of a route. All of it is pure, and depends on its arguments alone. */
export interface RoutePlan {
  /** Called for every point, so it must be quick. The grid holds the points that could share work. */
  readonly holds: (point: Point, method: Method, grid: PointGrid) => boolean;
  /** The same for a refusal: `r < 1`. */
  readonly needs: string;
  /** The same again, for someone who gave a field and an energy. */
  readonly needsInWords?: string;
  /** Why a point that it holds for is past its limits. It must be as quick. */
  readonly obstacle?: (point: Point, method: Method) => Obstacle | undefined;
  /** Blocks that hold each point of the patches once. Their efforts are the route's cost. */
  readonly blocks: (patches: readonly Patch[], context: Context) => Block[];
}

export interface Obstacle {
  /** `lmax = 8e7 is past the limit of 50,000,000`. */
  readonly cause: string;
  /** The same with no symbol. Without it the Landau levels are said to be too many. */
  readonly words?: string;
  /** The CPU time that the point would take, where that is known. */
  readonly seconds?: number;
}

export interface Context {
  readonly method: Method;
  /** How long a task should be. It depends on the whole plan, so only `Block.merge` may ask. */
  readonly taskSeconds: () => number;
  /** The time of the whole plan, with the same caution. */
  readonly planSeconds: () => number;
}
