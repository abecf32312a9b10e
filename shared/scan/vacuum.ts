/** The magnetized vacuum: one field, and the particles whose loops are added in it. */
import { InputError } from '../text/errors.js';
import type { Value } from '../units/number.js';
import {
  PARTICLE_KEYS,
  nameOf,
  parseParticle,
  resolveParticles,
  type LoopDescription,
  type Particle,
  type ParticleProperties,
} from '../units/particle.js';
import { parseField } from '../units/quantity.js';
import { MU_KEYS, criticalField, resolveCoordinate, strengthCoordinate } from './coordinates.js';
import type { Entries } from '../text/mapping.js';

export const VACUUM_KEYS = [...MU_KEYS, ...PARTICLE_KEYS] as const;
export const DEFAULT_PARTICLE = 'electron';

/** `field` or `mu`, and `particle` or `mass`. With neither of the last two, the electron. */
export interface VacuumDescription extends Partial<ParticleProperties> {
  /** eB, with a unit: `10 mpi2`, `2.5 T`. */
  readonly field?: Value;
  /** μ = |Q|eB/m², for a single loop. */
  readonly mu?: Value;
  readonly particle?: LoopDescription | readonly LoopDescription[];
}

export interface Loop {
  /** The name of a lepton or a quark, or else the mass. */
  readonly particle: string;
  readonly mass_GeV: number;
  readonly charge: number;
  readonly colours: number;
  readonly mu: number;
}

export interface Vacuum {
  readonly eB_GeV2: number;
  readonly loops: readonly Loop[];
}

type VacuumEntries = Entries<(typeof VACUUM_KEYS)[number]>;

export function resolveVacuum(entries: VacuumEntries): Vacuum {
  const particles = resolveParticles(entries) ?? [parseParticle(DEFAULT_PARTICLE)];
  const key = chooseStrength(entries, particles.length);
  const strengths = particles.map((particle) =>
    resolveCoordinate(entries[key], strengthCoordinate(key, particle)),
  );
  const field =
    key === 'mu' ? strengths[0].mu * criticalField(particles[0]) : parseField(entries.field);
  return {
    eB_GeV2: field,
    loops: particles.map((particle, index) => describeLoop(particle, strengths[index].mu)),
  };
}

export function describeLoop(particle: Particle, mu: number): Loop {
  const { mass, charge, colours } = particle;
  return { particle: nameOf(particle), mass_GeV: mass, charge, colours, mu };
}

export function chooseStrength({ mu, field }: VacuumEntries, loops: number): 'mu' | 'field' {
  if (mu === undefined) {
    if (field !== undefined) return 'field';
    throw new InputError('field is missing. Give it with a unit, as in "1e13 G", or give mu.');
  }
  if (field !== undefined) throw new InputError('mu and field are both given. Keep one.');
  if (loops > 1) throw new InputError('mu differs from loop to loop. Give field instead.');
  return 'mu';
}
