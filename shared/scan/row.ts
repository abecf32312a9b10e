import type { Method } from '../work/points.js';
import type { Route } from '../work/routes.js';
import type { Status } from '../work/statuses.js';

export { ROUTES, type Route } from '../work/routes.js';
export { STATUSES, type Status } from '../work/statuses.js';

/**
 * One point's result, under the names of the CSV columns. The form factors and their errors include
 * α and the loop's weight. One that diverges, and an error that has no bound, is Infinity.
 */
export interface Row {
  case: string;
  mu: number;
  r: number;
  q: number;
  method: Method;
  /** The cut of the Landau sum, or null on a route with no sum. */
  lmax: number | null;
  N0_re: number;
  N0_im: number;
  N1_re: number;
  N1_im: number;
  N2_re: number;
  N2_im: number;
  N0_err: number;
  N1_err: number;
  N2_err: number;
  /** The n at which the last of the three form factors stopped, or null on a route with no sum. */
  n_max: number | null;
  status: Status;
  route: Route;
  mass_GeV: number | null;
  eB_GeV2: number | null;
  kpar2_GeV2: number | null;
  kperp2_GeV2: number | null;
  /** In units of e. */
  charge: number | null;
  colours: number | null;
}
