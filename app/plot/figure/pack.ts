/** Figures as JSON. It has only null for both a missing number and an empty place for a panel. */
import type { Figure, Panel } from './figure.js';

export function packFigures(figures: readonly Figure[]): string {
  return JSON.stringify(figures);
}

export function unpackFigures(json: string): Figure[] {
  return JSON.parse(json, (key, value: unknown) => {
    if (key !== 'panels') return value ?? NaN;
    return (value as (Panel | number)[]).map((one) => (typeof one === 'number' ? undefined : one));
  }) as Figure[];
}
