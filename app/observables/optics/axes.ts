/** The optics of real photons, on a product of fields, angles and energies. */
import type { Photon } from '../../../shared/physics/optics.js';
import { countAxis, resolveAxis } from '../../../shared/scan/axis.js';
import {
  ACROSS_THE_FIELD,
  parsePhotonEnergy,
  parsePolarAngle,
} from '../../../shared/units/quantity.js';
import {
  LOOP_KEYS,
  LOOP_RIVALS,
  countLoops,
  layOutLoops,
  readLoops,
  type LoopCase,
} from '../common/loops.js';
import type { Observable } from '../common/observable.js';
import { typedOf } from '../common/typed.js';
import { PHOTON_COLUMNS, opticsSource, type OpticsSource } from './columns.js';
import { describePhoton, scalePhoton } from './photon.js';

export interface PhotonCase extends LoopCase {
  /** In degrees. */
  readonly angle: readonly number[];
  /** In GeV. */
  readonly energy: readonly number[];
}

export const optics: Observable<PhotonCase, OpticsSource> = {
  columns: PHOTON_COLUMNS,
  averagesByDefault: true,
  reader: {
    subject: 'real photons',
    keys: [...LOOP_KEYS, 'energy', 'angle'],
    rivals: LOOP_RIVALS,
    claims: ({ energy, angle }) => energy !== undefined || angle !== undefined,
    count: (entries) =>
      countLoops(entries) *
      countAxis(entries.angle ?? ACROSS_THE_FIELD, 'angle') *
      countAxis(entries.energy, 'energy'),
    read: (name, entries) => ({
      ...readLoops(name, entries, ['energy', 'angle']),
      angle: resolveAxis(entries.angle ?? ACROSS_THE_FIELD, 'angle', parsePolarAngle),
      energy: resolveAxis(entries.energy, 'energy', parsePhotonEnergy),
    }),
  },
  layOut(one, scan) {
    const { angle, energy, units } = one;
    const photonAt = (index: number): Photon => ({
      energy_GeV: energy[index % energy.length],
      angle_deg: angle[Math.floor(index / energy.length)],
    });
    return layOutLoops(one, scan, {
      axes: [
        { values: { angle_deg: angle }, typed: typedOf(units, ['angle']) },
        { values: { energy_GeV: energy }, typed: typedOf(units, ['energy']) },
      ],
      count: angle.length * energy.length,
      parallel: 'energy',
      perpendicular: 'energy',
      scale(index, mass) {
        const r = scalePhoton(photonAt(index), mass);
        return { r, q: r };
      },
      describe: (index) => describePhoton(photonAt(index), units.energy),
      sourceAt: (index, sum) => opticsSource(photonAt(index), sum),
    });
  },
};
