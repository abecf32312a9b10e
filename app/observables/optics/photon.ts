/** A real photon as a point, and as messages speak of it. */
import { onShellMomentum, type Photon } from '../../../shared/physics/optics.js';
import {
  checkMomentum,
  criticalField,
  resolveCoordinate,
  strengthCoordinate,
} from '../../../shared/scan/coordinates.js';
import type { ListedPhoton } from '../../../shared/scan/point-table.js';
import { parseLmax, parseName } from '../../../shared/scan/settings.js';
import { chooseStrength } from '../../../shared/scan/vacuum.js';
import type { Entries } from '../../../shared/text/mapping.js';
import { ENERGY } from '../../../shared/units/dimensions.js';
import type { Particle } from '../../../shared/units/particle.js';
import {
  ACROSS_THE_FIELD,
  parseField,
  parsePhotonEnergy,
  parsePolarAngle,
} from '../../../shared/units/quantity.js';
import { describeValue, shortNumber } from '../common/typed.js';

/** One photon of a list. Its limits are checked here, where a message can name its place. */
export function resolvePhoton(
  values: Entries<string>,
  particles: readonly Particle[],
): ListedPhoton {
  const { name, lmax } = values;
  const mu =
    chooseStrength(values, particles.length) === 'mu'
      ? resolveCoordinate(values.mu, strengthCoordinate('mu')).mu
      : undefined;
  const field = mu === undefined ? parseField(values.field) : mu * criticalField(particles[0]);
  const energy = parsePhotonEnergy(values.energy, 'energy');
  const angle = parsePolarAngle(values.angle ?? ACROSS_THE_FIELD, 'angle');
  for (const particle of particles) {
    if (mu === undefined) strengthCoordinate('field', particle).convert(field);
    scalePhoton({ energy_GeV: energy, angle_deg: angle }, particle.mass);
  }
  return {
    name: name === undefined ? name : parseName(name),
    particles,
    field,
    mu,
    energy,
    angle,
    lmax: lmax === undefined ? lmax : parseLmax(lmax),
  };
}

/** Its r, which is also its q. */
export function scalePhoton(photon: Photon, mass: number): number {
  return checkMomentum(onShellMomentum(photon, mass), 'r', 'energy');
}

export function describePhoton({ energy_GeV, angle_deg }: Photon, unit?: string): string {
  const energy = describeValue('energy', energy_GeV, ENERGY, unit);
  return angle_deg === 90 ? energy : `${energy}, angle = ${shortNumber(angle_deg)} deg`;
}
