/** What both formats say about a run beside its numbers. */
import { RELEASE } from '../../../shared/text/release.js';
import type { Row } from '../../../shared/scan/row.js';
import { countPoints } from '../../../shared/scan/scan.js';
import type { Results } from '../results.js';
import { SIGNATURE } from '../signature.js';

/** Rises only if a name changes its meaning. */
const FORMAT_VERSION = 1;

export type Quantity = Exclude<keyof Row, 'case' | 'method'>;

/** The unit of a pure number is `1`. */
export const QUANTITIES: Readonly<Record<Quantity, { units: string; description: string }>> = {
  mu: { units: '1', description: 'field strength |Q| eB / m^2' },
  r: { units: '1', description: 'k_par^2 / 4 m^2, where k_par^2 = omega^2 - k_z^2' },
  q: { units: '1', description: 'k_perp^2 / 4 m^2' },
  lmax: { units: '1', description: 'cut of the Landau sum' },
  N0_re: { units: '1', description: 'real part of N0' },
  N0_im: { units: '1', description: 'imaginary part of N0' },
  N1_re: { units: '1', description: 'real part of N1' },
  N1_im: { units: '1', description: 'imaginary part of N1' },
  N2_re: { units: '1', description: 'real part of N2' },
  N2_im: { units: '1', description: 'imaginary part of N2' },
  N0_err: { units: '1', description: 'absolute error of N0' },
  N1_err: { units: '1', description: 'absolute error of N1' },
  N2_err: { units: '1', description: 'absolute error of N2' },
  n_max: { units: '1', description: 'n at which the Landau sum stopped' },
  status: { units: '1', description: 'ok, or the caveat of the point' },
  route: { units: '1', description: 'how the point was computed' },
  mass_GeV: { units: 'GeV', description: 'mass of the fermion' },
  eB_GeV2: { units: 'GeV^2', description: 'magnetic field times the elementary charge' },
  kpar2_GeV2: { units: 'GeV^2', description: 'k_par^2 = omega^2 - k_z^2' },
  kperp2_GeV2: { units: 'GeV^2', description: 'k_perp^2' },
  charge: { units: 'e', description: 'charge of the fermion' },
  colours: { units: '1', description: 'number of colours of the fermion' },
};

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
