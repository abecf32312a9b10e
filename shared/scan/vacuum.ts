/** The magnetized vacuum: one field, and the particles whose loops are added in it. */
import { InputError } from '../text/errors.js';
import { quote } from '../text/suggest.js';
import { MASSES } from '../units/constants.js';
import type { Value } from '../units/number.js';
import { LEPTONS, resolveParticle, type Particle } from '../units/particle.js';
import { parseField } from '../units/quantity.js';
import {
  MU_KEYS,
  PARTICLE_KEYS,
  criticalField,
  resolveCoordinate,
  strengthCoordinate,
} from './coordinates.js';
import { isList, isMapping, readEntries, within, type Entries } from './keys.js';

export const VACUUM_KEYS = [...MU_KEYS, ...PARTICLE_KEYS] as const;
const DEFAULT_PARTICLE = 'electron';
const MOST_LOOPS = 100;

interface Properties {
  /** With a unit: `2.2 MeV`. */
  readonly mass: Value;
  /** In units of e: `2/3`. */
  readonly charge?: Value;
  readonly colours?: Value;
}

/** A lepton's name, `MASS[:CHARGE[:COLOURS]]`, or the same as an object. */
export type LoopDescription = string | Properties;

/** `field` or `mu`, and `particle` or `mass`. With neither of the last two, the electron. */
export interface VacuumDescription extends Partial<Properties> {
  /** eB, with a unit: `10 mpi2`, `2.5 T`. */
  readonly field?: Value;
  /** μ = |Q|eB/m², for a single loop. */
  readonly mu?: Value;
  readonly particle?: LoopDescription | readonly LoopDescription[];
}

export interface Loop {
  /** A lepton's name, or else the mass. */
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
  const particles = readParticles(entries);
  const key = chooseStrength(entries, particles.length);
  const strengths = particles.map((particle) =>
    resolveCoordinate(entries[key], strengthCoordinate(key, particle)),
  );
  const field =
    key === 'mu' ? strengths[0].mu * criticalField(particles[0]) : parseField(entries.field);
  return {
    eB_GeV2: field,
    loops: particles.map((particle, index) => ({
      particle: nameOf(particle),
      mass_GeV: particle.mass,
      charge: particle.charge,
      colours: particle.colours,
      mu: strengths[index].mu,
    })),
  };
}

function chooseStrength({ mu, field }: VacuumEntries, loops: number): 'mu' | 'field' {
  if (mu === undefined) {
    if (field !== undefined) return 'field';
    throw new InputError('field is missing. Give it with a unit, as in "1e13 G", or give mu.');
  }
  if (field !== undefined) throw new InputError('mu and field are both given. Keep one.');
  if (loops > 1) throw new InputError('mu differs from loop to loop. Give field instead.');
  return 'mu';
}

function readParticles({ particle, ...properties }: VacuumEntries): Particle[] {
  const own = resolveParticle(properties);
  if (particle === undefined) return [own ?? readParticle(DEFAULT_PARTICLE)];
  if (own) {
    throw new InputError(
      'give particle, or mass, charge and colours, not both. ' +
        'Write a further particle as MASS:CHARGE:COLOURS, as in "2.2 MeV:2/3:3".',
    );
  }
  const written = (isList(particle) ? Array.from(particle) : [particle]).flatMap((one) =>
    typeof one === 'string' ? one.split(',') : [one],
  );
  if (written.length === 0 || written.length > MOST_LOOPS) {
    throw new InputError(`particle must name 1 to ${MOST_LOOPS} loops, not ${written.length}.`);
  }
  const particles = written.map(readParticle);
  checkDistinct(particles);
  return particles;
}

function readParticle(written: unknown): Particle {
  const particle = resolveParticle(describe(written));
  if (!particle) throw new InputError('a particle needs a name or a mass.');
  return particle;
}

function describe(written: unknown): Entries<(typeof PARTICLE_KEYS)[number]> {
  if (isMapping(written)) {
    return within('particle', () => readEntries(written, PARTICLE_KEYS, 'a particle'));
  }
  if (typeof written !== 'string' || !/^\s*[-+.\d]/.test(written)) return { particle: written };
  const [mass, charge, colours, ...rest] = written.split(':');
  if (rest.length > 0) {
    throw new InputError(`write the particle ${quote(written)} as MASS:CHARGE:COLOURS.`);
  }
  return { mass, charge, colours };
}

/** Two quarks may be alike, but a lepton named twice is a slip that would double its loop. */
function checkDistinct(particles: readonly Particle[]): void {
  const names = particles.map(nameOf);
  const repeated = LEPTONS.find((name) => names.indexOf(name) !== names.lastIndexOf(name));
  if (repeated) throw new InputError(`the particle ${repeated} is given twice. Remove one.`);
}

function nameOf({ mass, charge, colours }: Particle): string {
  const isLepton = Math.abs(charge) === 1 && colours === 1;
  const lepton = LEPTONS.find((name) => isLepton && MASSES[name] === mass);
  return lepton ?? `${Number((mass * 1000).toPrecision(12))} MeV`;
}
