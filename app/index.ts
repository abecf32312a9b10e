/** The library. docs/library.md is its manual. */
import './library/require-node.js';

export { computePoint, computePoints } from './library/points.js';
export { computeScan } from './library/scan.js';
export type { ComputeOptions, PointOptions, ScanOptions } from './library/options.js';
export { optics, type OpticsDescription } from './observables/optics.js';
export { tensor, type TensorDescription, type TensorResult } from './observables/tensor.js';
export { thresholds } from './observables/thresholds.js';
export type {
  ThresholdRow,
  ThresholdsDescription,
  ThresholdsResult,
} from './observables/thresholds.js';
export { readRun, type Run, type RunState } from './results/read-run.js';

export type { Progress } from '../coordinator/schedule/events.js';
export { InputError, LandauError } from '../shared/text/errors.js';
export type { OpticsResult, OpticsRow, OpticsStatus } from '../shared/physics/optics.js';
export type {
  AxisDescription,
  CaseDescription,
  RangeDescription,
  ScanDescription,
} from '../shared/scan/description.js';
export type { PointDescription } from '../shared/scan/point.js';
export type { Route, Row, Status } from '../shared/scan/row.js';
export type { Grid, Method, Physical, Scan } from '../shared/scan/scan.js';
export type { Loop, LoopDescription, VacuumDescription } from '../shared/scan/vacuum.js';
