export function hasSameNumbers(a: readonly number[] = [], b: readonly number[] = []): boolean {
  return a === b || (a.length === b.length && a.every((value, index) => value === b[index]));
}
