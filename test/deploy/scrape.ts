/** The values of a scrape, by the name and labels of their series. */
export function samplesOf(text: string): Record<string, number> {
  const lines = [...text.matchAll(/^([^#\n].*) (\S+)$/gm)];
  return Object.fromEntries(lines.map(([, series, value]) => [series, Number(value)]));
}
