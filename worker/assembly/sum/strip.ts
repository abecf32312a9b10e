import { add, splat } from '../lanes';

/** One q of the task. */
@unmanaged
export class Column {
  eta!: f64;
  /** √η. */
  alpha!: f64;
  nTo!: i32;
  termsFrom!: i32;

  /** φ(seedN, 0) = seed·2^seedExponent. It walks up n from strip to strip. */
  seedN!: i32;
  seed!: f64;
  seedExponent!: f64;

  /** The row that the recurrence reached last. Its true values are these times 2^exponent. */
  row!: usize;
  exponent!: f64;
  /** Whether the weights have grown enough to count. From then on the exponent is zero. */
  isAwake!: bool;
  wakingLevel!: f64;

  /** For each pair of n, the factor 2 − δ_n0, or zero past `nTo`. */
  multiplicity!: usize;
  /** For each pair of n, a2(n, ℓmax + 1). */
  boundary!: usize;

  /** Where products are added: the task's `pooled` sums, or sums for each n of this strip. */
  sums!: usize;
  pooled!: usize;
  /** The task's result. */
  values!: usize;
  terms!: usize;

  get isPooled(): bool {
    return this.sums == this.pooled;
  }
}

/** The n that are being summed, and the columns that take any of them. */
@unmanaged
export class Strip {
  mu!: f64;
  lmax!: f64;
  hasBoundary!: bool;
  first!: i32;
  pairs!: i32;
  columns!: i32;
  /** The addresses of the columns. */
  list!: usize;

  get last(): i32 {
    return this.first + 2 * this.pairs - 1;
  }

  column(index: i32): Column {
    return load<Column>(this.list + <usize>index * sizeof<usize>());
  }

  append(column: Column): void {
    store<Column>(this.list + <usize>this.columns * sizeof<usize>(), column);
    this.columns++;
  }

  n(pair: i32): v128 {
    return add(splat(this.first + 2 * pair), f64x2(0, 1));
  }

  /** s₊, the threshold of a level. It grows with both n and ℓ. */
  threshold(n: i32, l: f64): f64 {
    const low = max(0, 1 + 2 * l * this.mu);
    const sum = sqrt(low) + sqrt(low + 2 * this.mu * n);
    return (sum * sum) / 4;
  }
}
