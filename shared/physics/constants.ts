/** The fine-structure constant (CODATA 2022). */
export const ALPHA: number = 1 / 137.035999177;
