/** A report as text for a terminal. */
import { groupsOf } from '../../shared/numerics/group-by.js';
import type { Check, Fit, Report } from './report.js';

const TITLES: Readonly<Record<Check['group'], string>> = {
  outside: 'The work of others, by the largest relative difference',
  A: 'Check A: the Landau sum against the double integral, r < 1',
  B: 'Check B: the Landau sum against the digamma form, q = 0 and r > 1',
  n_max: 'n_max at the largest q',
  'zero-field': 'The zero-field limit',
  'Table 2': 'Table 2: the laws of the truncation error',
};

const CASES_ACROSS = 3;

export function describeReport({ checks, fits, full }: Report): string {
  const nameWidth = Math.max(...checks.map(({ name }) => name.length));
  const sections = groupsOf(checks, ({ group }) => group).map((group) => [
    TITLES[group[0].group],
    ...group.map((check) => describeCheck(check, nameWidth)),
  ]);
  const cases = groupsOf(fits, (fit) => fit.case);
  for (let start = 0; start < cases.length; start += CASES_ACROSS) {
    sections.push(describeFits(cases.slice(start, start + CASES_ACROSS)));
  }
  const passed = checks.filter((check) => check.passed).length;
  const scope = full ? 'all of Table 1' : 'part of Table 1. --full computes all of it';
  sections.push([`${passed} of ${checks.length} checks passed, on ${scope}.`]);
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function describeCheck({ name, measured, least, most, passed }: Check, nameWidth: number): string {
  const range = least === 0 ? `at most ${brief(most)}` : `${brief(least)} to ${brief(most)}`;
  const verdict = passed ? 'ok  ' : 'FAIL';
  return `  ${verdict}  ${name.padEnd(nameWidth)}  ${brief(measured).padEnd(8)}  ${range}`;
}

function brief(value: number): string {
  const isSmall = value !== 0 && Math.abs(value) < 0.01;
  return isSmall ? value.toExponential(1) : String(Number(value.toPrecision(4)));
}

function describeFits(cases: readonly (readonly Fit[])[]): string[] {
  const line = (label: string, cells: readonly (readonly string[])[]): string =>
    `  ${label}${cells.map((pair) => pair.map((cell) => cell.padStart(11)).join('')).join('   ')}`;
  const titles = cases.map(([fit]) => [fit.case, 'paper']);
  const rows = cases[0].map(({ coefficient }, index) =>
    line(
      coefficient,
      cases.map((fits) => [fits[index].fitted, fits[index].paper].map(coefficientText)),
    ),
  );
  return [line('  ', titles), ...rows];
}

function coefficientText(value: number | null): string {
  return value?.toExponential(3) ?? '-';
}
