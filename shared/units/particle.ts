import { InputError } from '../text/errors.js';
import { describeUnknown, quote } from '../text/suggest.js';
import { MASSES } from './constants.js';
import { parseInteger, parseNumber, type Value } from './number.js';
import { parseEnergy } from './quantity.js';

/** The fermion in the loop: its mass in GeV, its charge in units of e, and its colours. */
export interface Particle {
  readonly mass: number;
  readonly charge: number;
  readonly colours: number;
}

/** Either a name, or a mass with a charge and colours that default to 1. */
export interface ParticleDescription {
  /** `electron`, `muon` or `tau`. */
  readonly particle?: string;
  /** With a unit: `2.2 MeV`. */
  readonly mass?: Value;
  /** In units of e: `2/3`. */
  readonly charge?: Value;
  readonly colours?: Value;
}

type Unchecked = { readonly [Key in keyof ParticleDescription]?: unknown };

export const LEPTONS = ['electron', 'muon', 'tau'] as const;
const SYMBOLS = new Map(Object.entries({ e: 'electron', mu: 'muon', μ: 'muon', τ: 'tau' }));
const MOST_COLOURS = 1000;
const LARGEST_CHARGE = 1000;
/** In GeV: far beyond any particle, and such that m² is an ordinary double. */
const [LIGHTEST, HEAVIEST] = [1e-30, 1e30];

/** The particle described, or undefined if the description does not speak of one. */
export function resolveParticle(description: Unchecked): Particle | undefined {
  const { particle, mass, charge, colours } = description;
  const hasProperties = mass !== undefined || charge !== undefined || colours !== undefined;
  if (particle !== undefined) {
    if (hasProperties)
      throw new InputError('give particle, or mass, charge and colours, not both.');
    return findLepton(particle);
  }
  if (!hasProperties) return undefined;
  return {
    mass: parseMass(mass),
    charge: parseCharge(charge ?? 1),
    colours: parseInteger(colours ?? 1, 'colours', 1, MOST_COLOURS),
  };
}

function findLepton(written: unknown): Particle {
  const word = typeof written === 'string' ? written.normalize('NFKC').trim().toLowerCase() : '';
  const name = LEPTONS.find((lepton) => lepton === (SYMBOLS.get(word) ?? word));
  if (name === undefined) {
    const unknown = describeUnknown('particle', written, LEPTONS);
    throw new InputError(`${unknown} For any other, give mass, charge and colours.`);
  }
  return { mass: MASSES[name], charge: 1, colours: 1 };
}

function parseMass(value: unknown): number {
  const mass = parseEnergy(value, 'mass');
  if (mass < LIGHTEST || mass > HEAVIEST) {
    throw new InputError(`mass must be from ${LIGHTEST} to ${HEAVIEST} GeV, not ${quote(value)}.`);
  }
  return mass;
}

function parseCharge(value: unknown): number {
  const charge = parseNumber(value, 'charge');
  if (charge === 0 || Math.abs(charge) > LARGEST_CHARGE) {
    throw new InputError(
      `charge must be within ±${LARGEST_CHARGE} and not zero, in units of e, not ${charge}.`,
    );
  }
  return charge;
}
