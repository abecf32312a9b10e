/** Four-momenta as users write them. */
import type { FourMomentum } from '../../../shared/physics/tensor.js';
import { InputError } from '../../../shared/text/errors.js';
import { isList } from '../../../shared/text/mapping.js';
import { parseEnergy } from '../../../shared/units/quantity.js';

const COMPONENTS = ['ω', 'kx', 'ky', 'kz'];
/** In GeV. A photon along the field has r = 0 at any energy, so the limit on r does not bound k. */
const MAX_COMPONENT = 1e50;

/** Whether `k` lists whole momenta, and not the components of one. */
export function listsMomenta(k: unknown): boolean {
  if (typeof k === 'string') return k.includes(';');
  const isWhole = (item: unknown): boolean =>
    isList(item) || (typeof item === 'string' && item.split(',').length >= COMPONENTS.length);
  return isList(k) && Array.from(k).some(isWhole);
}

/** The momenta of a list, or of a text in which semicolons part them. */
export function splitMomenta(k: unknown): unknown[] {
  const items = isList(k) && listsMomenta(k) ? Array.from(k) : [k];
  return items.flatMap((item) => (typeof item === 'string' ? item.split(';') : [item]));
}

export function readFourMomentum(written: unknown): FourMomentum {
  const values = typeof written === 'string' ? splitComponents(written) : written;
  if (!isList(values) || values.length !== COMPONENTS.length) {
    throw new InputError(
      'k must be the four components ω, kx, ky and kz, as in "(2, 0.3, 0, 1) GeV".',
    );
  }
  const [omega, kx, ky, kz] = COMPONENTS.map((name, i) => readComponent(values[i], `${name} in k`));
  return [omega, kx, ky, kz];
}

function readComponent(written: unknown, field: string): number {
  const component = parseEnergy(written, field);
  if (Math.abs(component) <= MAX_COMPONENT) return component;
  throw new InputError(`${field} is too large. The limit in size is ${MAX_COMPONENT} GeV.`);
}

/** A unit after the brackets is that of every component. */
function splitComponents(text: string): string[] {
  const [, list, unit] = /^\s*[([]([^)\]]*)[)\]](.*)$/.exec(text) ?? ['', text, ''];
  return list.split(',').map((component) => `${component} ${unit}`.trim());
}
