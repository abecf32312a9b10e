/** A complex number with a bound on the error of each part. */
export interface Estimate {
  readonly re: number;
  readonly im: number;
  readonly err: number;
}

/** N0, N1 and N2. */
export type FormFactors = readonly [Estimate, Estimate, Estimate];

/** An estimate as the three columns `NAME_re`, `NAME_im` and `NAME_err`. */
export type Columns<Name extends string> = Record<`${Name}_${keyof Estimate}`, number>;

/** On a threshold the limit depends on the side, so a divergence has no sign and no phase. */
const DIVERGENT: Estimate = { re: Infinity, im: Infinity, err: Infinity };

function diverges({ re, im }: Estimate): boolean {
  return !Number.isFinite(re) || !Number.isFinite(im);
}

/**
 * Σ weight·term. The errors add in size, since they are bounds and not independent. A term of
 * weight zero is absent even if it diverges.
 */
export function combine(weights: readonly number[], terms: readonly Estimate[]): Estimate {
  let [re, im, err] = [0, 0, 0];
  for (const [index, weight] of weights.entries()) {
    if (weight === 0) continue;
    const term = terms[index];
    if (diverges(term)) return DIVERGENT;
    re += weight * term.re;
    im += weight * term.im;
    err += Math.abs(weight) * term.err;
  }
  return { re, im, err };
}

export function toColumns<Name extends string>(name: Name, value: Estimate): Columns<Name> {
  const columns = {
    [`${name}_re`]: value.re,
    [`${name}_im`]: value.im,
    [`${name}_err`]: value.err,
  };
  return columns as Columns<Name>;
}

export function fromColumns<Name extends string>(name: Name, row: Columns<Name>): Estimate {
  return { re: row[`${name}_re`], im: row[`${name}_im`], err: row[`${name}_err`] };
}
