/** What the scheduler sees of a scan. All of it is pure and depends on the scan alone. */
import type { Block, Effort } from '../merge/block.js';

export interface Plan {
  readonly blocks: readonly Block[];
  readonly points: number;
  readonly effort: Effort;
  readonly tasks: number;
}
