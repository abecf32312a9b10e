import type { Value } from '../../../shared/units/number.js';
import type { AxisChoice } from '../figure/view.js';
import type { VariableName } from './variables.js';

export const FACTORS = ['N0', 'N1', 'N2'] as const;
export type Factor = (typeof FACTORS)[number];

/** What the user wants of a run. For a variable, the scanned values nearest to those given. */
export interface Choice extends Partial<Readonly<Record<VariableName, readonly Value[]>>> {
  readonly case?: readonly string[];
  readonly factor?: readonly Factor[];
  /** The variable along the horizontal axis. */
  readonly against?: VariableName;
  /** What tells the curves of a panel apart. */
  readonly by?: VariableName | 'case';
  /** The ends of the horizontal axis. */
  readonly range?: readonly [Value, Value];
  readonly xscale?: AxisChoice['scale'];
  /** They take the place of the scan's units, wherever they fit. */
  readonly units?: readonly string[];
  /** Lifts the limit on the number of sheets. */
  readonly all?: boolean;
}
