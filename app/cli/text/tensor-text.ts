import { fromColumns } from '../../../shared/physics/estimate.js';
import type { TensorResult } from '../../observables/tensor.js';
import { aligned, complex, describeVacuum, plain, plusMinus, scientific } from './text.js';

const AXES = ['t', 'x', 'y', 'z'];

export function* tensorText(result: TensorResult): Generator<string> {
  const { k_GeV, kpar2_GeV2, kperp2_GeV2 } = result;
  yield* aligned([
    ...describeVacuum(result),
    ['k', `(${k_GeV.map((component) => plain(component)).join(', ')}) GeV, with B along z`],
    ['', `ω² − kz² = ${plain(kpar2_GeV2)} GeV², kx² + ky² = ${plain(kperp2_GeV2)} GeV²`],
  ]);
  yield '';
  yield* aligned(
    (['N0', 'N1', 'N2'] as const).map((name) => {
      const value = fromColumns(name, result);
      return [name, complex(value), plusMinus(value.re, value.err)];
    }),
  );
  yield '';
  yield 'Π^{μν} in GeV², with the metric (+, −, −, −)';
  yield* aligned([...matrix('Re', result.Pi_re_GeV2), [], ...matrix('Im', result.Pi_im_GeV2)]);
  yield '';
  yield* aligned([
    ['largest error', `${scientific(Math.max(...result.Pi_err_GeV2.flat()), 2)} GeV²`],
    ['status', ` ${result.status}`],
  ]);
}

function matrix(title: string, rows: readonly (readonly number[])[]): string[][] {
  return [
    [title, ...AXES.map((axis) => ` ${axis}`)],
    ...rows.map((row, mu) => [AXES[mu], ...row.map((value) => scientific(value))]),
  ];
}
