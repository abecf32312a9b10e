/** What both formats say about a run beside its numbers. */
import { RELEASE } from '../../../shared/text/release.js';
import { countPoints } from '../../../shared/scan/scan.js';
import type { Results } from '../results.js';
import { SIGNATURE } from '../signature.js';

/** Rises only if a name changes its meaning. */
const FORMAT_VERSION = 1;

/** The unit of a pure number is `1`. */
type Quantity = Record<'units' | 'description', string>;

/** The unit and the meaning of each column but the two that only repeat the scan. */
export function quantitiesOf({ columns }: Pick<Results, 'columns'>): Record<string, Quantity> {
  const described = Object.entries(columns).filter(
    ([name]) => name !== 'case' && name !== 'method',
  );
  return Object.fromEntries(
    described.map(([name, { unit, meaning }]) => [name, { units: unit, description: meaning }]),
  );
}

/** It holds no time, host or path, so that the same run always gives the same text. */
export function provenanceOf(results: Results): Record<string, string | number | string[]> {
  const { scan, state, releases, pointsDone } = results;
  return {
    generator: `${SIGNATURE} ${RELEASE}`,
    format_version: FORMAT_VERSION,
    reference: 'arXiv:1304.3655',
    convention: 'N0, N1, N2 and their errors include alpha and the weight colours * charge^2',
    releases: [...releases],
    method: scan.method,
    alpha: scan.alpha,
    state,
    points_done: pointsDone,
    points_total: countPoints(scan),
  };
}
