import * as real from '../../../shared/numerics/elementary.js';

/** A complex number whose square neither overflows nor underflows. */
export class Complex {
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}

  plus(other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im);
  }

  minus(other: Complex): Complex {
    return new Complex(this.re - other.re, this.im - other.im);
  }

  times({ re, im }: Complex): Complex {
    return new Complex(this.re * re - this.im * im, this.re * im + this.im * re);
  }

  /** factor·this + offset. */
  scaled(factor: number, offset = 0): Complex {
    return new Complex(factor * this.re + offset, factor * this.im);
  }

  shifted(offset: number): Complex {
    return new Complex(this.re + offset, this.im);
  }

  squared(): Complex {
    return this.times(this);
  }

  /** |this|². */
  norm(): number {
    return this.re * this.re + this.im * this.im;
  }

  inverse(): Complex {
    const norm = this.norm();
    return new Complex(this.re / norm, -this.im / norm);
  }

  log(): Complex {
    return new Complex(real.log(this.norm()) / 2, real.atan2(this.im, this.re));
  }

  log1p(): Complex {
    return new Complex(real.log1p(2 * this.re + this.norm()) / 2, real.atan2(this.im, 1 + this.re));
  }

  expm1(): Complex {
    const growth = real.expm1(this.re);
    const sine = real.sin(this.im / 2);
    const chord = 2 * sine * (1 + growth);
    return new Complex(growth - chord * sine, chord * real.cos(this.im / 2));
  }

  /** c₀·this + c₁·this² + … */
  powerSeries(coefficients: readonly number[]): Complex {
    let re = 0;
    let im = 0;
    for (let k = coefficients.length - 1; k >= 0; k--) {
      const shifted = re + coefficients[k];
      re = shifted * this.re - im * this.im;
      im = shifted * this.im + im * this.re;
    }
    return new Complex(re, im);
  }
}
