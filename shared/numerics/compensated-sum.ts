/** What the rounded x + y lacks of the true sum, exactly (Knuth's two-sum). */
export function lostInSum(x: number, y: number): number {
  const sum = x + y;
  const yRounded = sum - x;
  return x - (sum - yRounded) + (y - yRounded);
}

/** A sum whose rounding error does not grow with the number of its terms. */
export class CompensatedSum {
  private sum = 0;
  private lost = 0;

  add(term: number): void {
    this.lost += lostInSum(this.sum, term);
    this.sum += term;
  }

  value(): number {
    return this.sum + this.lost;
  }
}
