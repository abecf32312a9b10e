import type { Entries } from '../text/mapping.js';
import type { Value } from '../units/number.js';
import { resolveParticle, type Particle, type ParticleDescription } from '../units/particle.js';
import {
  MU_KEYS,
  Q_KEYS,
  R_KEYS,
  momentumCoordinate,
  resolveCoordinate,
  strengthCoordinate,
  typedSquare,
} from './coordinates.js';
import { chooseKey } from './keys.js';
import type { Physical } from './scan.js';
import { parseLmax, parseName } from './settings.js';

export interface Point {
  name?: string;
  mu: number;
  r: number;
  q: number;
  lmax?: number;
  physical?: Physical;
  /** k∥² and k⊥² in GeV², where the user gave them. From r and q they would come back rounded. */
  kpar2?: number;
  kperp2?: number;
}

/** One of mu and field, one of r and kpar2, and one of q, kperp and kperp2. */
export interface PointDescription extends ParticleDescription {
  readonly name?: string;
  readonly mu?: Value;
  /** eB, with a unit: `10 mpi2`, `1e15 G`. */
  readonly field?: Value;
  readonly r?: Value;
  /** k∥², with a unit: `0.5 GeV2`. */
  readonly kpar2?: Value;
  readonly q?: Value;
  /** k⊥, with a unit: `300 MeV`. */
  readonly kperp?: Value;
  readonly kperp2?: Value;
  readonly lmax?: Value;
}

/** Other keys are passed over, so a command may hand in all of its options. */
export function resolvePoint(description: PointDescription): Point {
  return placePoint(description, resolveParticle(description));
}

/** As `resolvePoint`, for a particle that is already resolved. */
export function placePoint(
  description: Entries<keyof PointDescription>,
  particle: Particle | undefined,
): Point {
  const muKey = chooseKey(description, MU_KEYS);
  const rKey = chooseKey(description, R_KEYS);
  const qKey = chooseKey(description, Q_KEYS);
  const { mu, physical } = resolveCoordinate(
    description[muKey],
    strengthCoordinate(muKey, particle),
  );
  const point: Point = {
    mu,
    r: resolveCoordinate(description[rKey], momentumCoordinate(rKey, particle)),
    q: resolveCoordinate(description[qKey], momentumCoordinate(qKey, particle)),
  };
  if (description.name !== undefined) point.name = parseName(description.name);
  if (description.lmax !== undefined) point.lmax = parseLmax(description.lmax);
  if (!physical) return point;
  point.physical = physical;
  point.kpar2 = typedSquare(description[rKey], rKey);
  point.kperp2 = typedSquare(description[qKey], qKey);
  return point;
}
