/** The tensor Π^{μν} at four-momenta, on or off the light cone. */
import { invariantsOf, tensorOf, type FourMomentum } from '../../../shared/physics/tensor.js';
import { checkMomentum } from '../../../shared/scan/coordinates.js';
import {
  LOOP_KEYS,
  LOOP_RIVALS,
  countLoops,
  layOutLoops,
  readLoops,
  type LoopCase,
} from '../common/loops.js';
import type { Observable } from '../common/observable.js';
import { shortNumber } from '../common/typed.js';
import { TENSOR_COLUMNS, type TensorSource } from './columns.js';
import { readFourMomentum, splitMomenta } from './momentum.js';

export interface TensorCase extends LoopCase {
  /** In GeV. */
  readonly k: readonly FourMomentum[];
}

export const tensor: Observable<TensorCase, TensorSource> = {
  columns: TENSOR_COLUMNS,
  reader: {
    subject: 'the tensor',
    keys: [...LOOP_KEYS, 'k'],
    rivals: LOOP_RIVALS,
    claims: ({ k }) => k !== undefined,
    count: (entries) => countLoops(entries) * splitMomenta(entries.k).length,
    read: (name, entries) => ({
      ...readLoops(name, entries, []),
      k: splitMomenta(entries.k).map(readFourMomentum),
    }),
  },
  layOut(one, scan) {
    const { k } = one;
    const [omega_GeV, kx_GeV, ky_GeV, kz_GeV] = [0, 1, 2, 3].map((i) => k.map((each) => each[i]));
    return layOutLoops(one, scan, {
      axes: [{ values: { omega_GeV, kx_GeV, ky_GeV, kz_GeV } }],
      count: k.length,
      parallel: 'k',
      perpendicular: 'k',
      scale: (index, mass) => scaleMomentum(k[index], mass),
      describe: (index) => `k = (${k[index].map(shortNumber).join(', ')}) GeV`,
      sourceAt: (index, sum) => ({
        ...sum,
        ...invariantsOf(k[index]),
        k: k[index],
        components: tensorOf(k[index], sum),
      }),
    });
  },
};

export function scaleMomentum(k: FourMomentum, mass: number): { r: number; q: number } {
  const { kpar2, kperp2 } = invariantsOf(k);
  const unit = 4 * mass * mass;
  return { r: checkMomentum(kpar2 / unit, 'r', 'k'), q: checkMomentum(kperp2 / unit, 'q', 'k') };
}
