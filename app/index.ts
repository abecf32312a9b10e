/** The library. docs/library.md is its manual. */
export { computePoint, computePoints } from './library/points.js';
export { computeScan } from './library/scan.js';
export type { ComputeOptions, PointOptions, ScanOptions } from './library/options.js';
export { readRun, type Run, type RunState } from './read-run.js';

export type { Progress } from '../coordinator/events.js';
export { InputError, LandauError } from '../shared/errors.js';
export type {
  AxisDescription,
  CaseDescription,
  RangeDescription,
  ScanDescription,
} from '../shared/scan/description.js';
export type { PointDescription } from '../shared/scan/point.js';
export type { Route, Row, Status } from '../shared/scan/row.js';
export type { Grid, Method, Physical, Scan } from '../shared/scan/scan.js';
