import { formatCount } from '../../../shared/text/format.js';
import type { ThresholdsResult } from '../../library/thresholds.js';
import { aligned, describeVacuum, energy, plain } from './text.js';

/** No one reads a longer table, and lining it up would hold all of its text in memory. */
const MAX_LINES = 10_000;

export function* thresholdsText(result: ThresholdsResult): Generator<string> {
  const { rows, angle_deg } = result;
  yield* aligned([...describeVacuum(result), ['thresholds', formatCount(rows.length)]]);
  if (rows.length === 0) return;
  yield '';
  yield* aligned([
    ['loop', 'n', 'ℓ', 'levels', 'r', 'k∥² (GeV²)', `ω at ${plain(angle_deg)}°`],
    ...rows
      .slice(0, MAX_LINES)
      .map(({ particle, n, l, r, kpar2_GeV2, energy_GeV }) => [
        particle,
        String(n),
        String(l),
        `${l}, ${l + n}`,
        plain(r, 12),
        plain(kpar2_GeV2),
        energy(energy_GeV),
      ]),
  ]);
  if (rows.length <= MAX_LINES) return;
  yield `… and ${formatCount(rows.length - MAX_LINES)} more. --csv or --json gives them all.`;
}
