/** A real photon as a point, and as messages speak of it. */
import { onShellMomentum, type Photon } from '../../../shared/physics/optics.js';
import { checkMomentum } from '../../../shared/scan/coordinates.js';
import { ENERGY } from '../../../shared/units/dimensions.js';
import { describeValue, shortNumber } from '../common/typed.js';

/** Its r, which is also its q. */
export function scalePhoton(photon: Photon, mass: number): number {
  return checkMomentum(onShellMomentum(photon, mass), 'r', 'energy');
}

export function describePhoton({ energy_GeV, angle_deg }: Photon, unit?: string): string {
  const energy = describeValue('energy', energy_GeV, ENERGY, unit);
  return angle_deg === 90 ? energy : `${energy}, angle = ${shortNumber(angle_deg)} deg`;
}
