/**
 * The integrands of Appendix B, with y = 1 − v² and the z and u of anchors.ts. Over −1 < v < 1 they
 * integrate to −4πN_j/α:
 *
 *   N0:  −v² − y ln 2μ                                  − (1 − v + 2uv) Ψ(u)
 *   N1:  y (1/2z − ln 2μ − Ψ(z + 1))
 *   N2:  −(1 + 3v²)/2 − y ln 2μ + 2z − 4z² Ψ(z + 1)     + 4u(u − 1) Ψ(u)
 *
 * The left column is the z part, which is even in v, and the right column the u part.
 */
import { CompensatedSum } from '../../../shared/numerics/compensated-sum.js';
import { log } from '../../../shared/numerics/elementary.js';
import type { Complex } from './complex.js';
import { HALF_TAIL, WHOLE_TAIL, isAsymptotic, psi } from './psi.js';

/** A point of the path, where z or u is whole + rest. */
export interface Node {
  readonly v: Complex;
  readonly oneMinusV: Complex;
  readonly whole: number;
  readonly rest: Complex;
  readonly weight: Complex;
}

/** artanh t/t − 1 and −ln(1 − t²)/2t² − ½ as power series in t², for |t| ≤ 1/20. */
const ARTANH_TAIL = [3, 5, 7, 9, 11, 13, 15].map((k) => 1 / k);
const LOG_TAIL = [4, 6, 8, 10, 12, 14, 16].map((k) => 1 / k);

/** The three integrals at one μ and r, as they build up node by node. */
export class Integrals {
  readonly re = [new CompensatedSum(), new CompensatedSum(), new CompensatedSum()];
  readonly im = [new CompensatedSum(), new CompensatedSum(), new CompensatedSum()];
  /** The sums of the sizes of all terms, which scale the rounding errors. */
  readonly size = [0, 0, 0];
  private readonly logTwoMu: number;

  constructor(
    private readonly mu: number,
    private readonly r: number,
  ) {
    this.logTwoMu = log(2 * mu);
  }

  /** Adds the z part at v and at −v. */
  addZPart({ v, oneMinusV, whole, rest, weight }: Node): void {
    const twice = weight.scaled(2);
    const z = rest.shifted(whole);
    const y = oneMinusV.times(v.shifted(1));
    const psiNext = psi(whole + 1, rest);
    for (let j = 0; j < 3; j++) this.add(j, twice, y.scaled(-this.logTwoMu));
    this.add(0, twice, v.squared().scaled(-1));
    this.add(1, twice, y.times(z.inverse()).scaled(0.5));
    this.add(1, twice, y.times(psiNext).scaled(-1));
    this.add(2, twice, v.squared().scaled(-1.5, -0.5));
    this.add(2, twice, z.scaled(2));
    this.add(2, twice, z.squared().times(psiNext).scaled(-4));
  }

  addUPart({ v, oneMinusV, whole, rest, weight }: Node): void {
    const u = rest.shifted(whole);
    const weighted = weight.times(psi(whole, rest));
    this.add(0, weighted, u.times(v).scaled(-2).minus(oneMinusV));
    this.add(2, weighted, u.times(u.scaled(4, -4)));
  }

  /** Adds both parts at v and at −v, for a node that holds z. */
  addBothParts(node: Node): void {
    const { v, oneMinusV, whole, rest, weight } = node;
    if (isAsymptotic(rest.shifted(whole))) {
      this.addAsymptotic(node);
      return;
    }
    const onePlusV = v.shifted(1);
    const [near, far] = [rest.plus(oneMinusV.scaled(0.5)), rest.plus(onePlusV.scaled(0.5))];
    this.addZPart(node);
    this.addUPart({ v, oneMinusV, whole, rest: near, weight });
    this.addUPart({ v: v.scaled(-1), oneMinusV: onePlusV, whole, rest: far, weight });
  }

  /**
   * At large z the parts cancel down to the zero-field integrand −y ln(1 − ry) and terms of order
   * 1/z². These follow from the series of Ψ at z and at u − ½ = z(1 ∓ t), where t = v/2z.
   */
  private addAsymptotic({ v, oneMinusV, whole, rest, weight }: Node): void {
    const twice = weight.scaled(2);
    const z = rest.shifted(whole);
    const y = oneMinusV.times(v.shifted(1));
    const minusRY = y.scaled(-this.r);
    const logarithm = minusRY.norm() < 0.25 ? minusRY.log1p() : z.scaled(2 * this.mu).log();
    const free = y.times(logarithm).scaled(-1);
    for (let j = 0; j < 3; j++) this.add(j, twice, free);

    const x = z.squared().inverse();
    const vSquared = v.squared();
    const tSquared = vSquared.times(x).scaled(0.25);
    const wholeTail = x.powerSeries(WHOLE_TAIL);
    const logTail = tSquared.powerSeries(LOG_TAIL);
    const fromLog = y.times(tSquared).times(logTail.shifted(0.5));
    const fromArtanh = vSquared.times(tSquared.powerSeries(ARTANH_TAIL));
    this.add(0, twice, fromLog.plus(fromArtanh));
    this.add(1, twice, y.times(x).times(wholeTail.shifted(1 / 12)));
    this.add(2, twice, fromLog.plus(fromArtanh.scaled(2)).minus(vSquared.times(logTail)));
    this.add(2, twice, wholeTail.scaled(4));

    // The terms ∓v/12(z ∓ v/2) of N0 cancel to first order, so they are added as one.
    this.add(0, weight, tSquared.times(tSquared.scaled(3, -3).inverse()));
    for (const sign of [1, -1]) {
      const shifted = z.minus(v.scaled(sign / 2));
      const xShifted = shifted.squared().inverse();
      const halfTail = xShifted.powerSeries(HALF_TAIL);
      const excess = xShifted.times(halfTail.shifted(1 / 24));
      this.add(
        0,
        weight,
        shifted
          .times(v)
          .scaled(-2 * sign)
          .times(xShifted.times(halfTail)),
      );
      this.add(0, weight, excess.scaled(-1));
      this.add(2, weight, halfTail.scaled(4).minus(excess));
    }
  }

  private add(j: number, weight: Complex, term: Complex): void {
    const { re, im } = weight.times(term);
    this.re[j].add(re);
    this.im[j].add(im);
    this.size[j] += Math.abs(re) + Math.abs(im);
  }
}
