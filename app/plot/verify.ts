/** The figures of `landau verify`, after those with which the paper checks its sum. */
import type { DiscrepancyCurve, NMaxCurve, Report, ZeroFieldCurve } from '../verify/report.js';
import { curveAxis } from './figure/axis.js';
import { type Curve, type CurvePanel, type Figure } from './figure/figure.js';
import { FACTORS } from './sheet/choice.js';
import { distinct } from './figure/sample.js';
import { DEFINITIONS, SYMBOLS } from './figure/symbols.js';
import { equation, italic, typeset } from './figure/text.js';
import { countAxis, decadeAxis } from './figure/value-axis.js';
import { chosenAxis } from './figure/view.js';

export function verifyFigures({ curves }: Report): Figure[] {
  const { checkA, checkB, nMax, zeroField } = curves;
  const first = checkA[0];
  const ofFirstCase = <T extends { case: string }>(all: readonly T[]): T[] =>
    all.filter((curve) => curve.case === first.case);
  const atFirstCut = <T extends { lmax: number }>(all: readonly T[]): T[] =>
    all.filter((curve) => curve.lmax === first.lmax);
  const cut = equation(SYMBOLS.lmax, String(first.lmax));
  const cutOf = ({ lmax }: { lmax: number }): string => equation(SYMBOLS.lmax, String(lmax));
  const qOf = ({ q }: DiscrepancyCurve): string => equation(SYMBOLS.q, typeset(q));
  const middle = ofFirstCase(checkA).find(({ q }) => q > 0) ?? first;
  const atMiddleQ = ofFirstCase(checkA).filter(({ q }) => q === middle.q);
  const titleA = 'Check A: the truncated sum against the double integral';
  return [
    {
      title: titleA,
      subtitle: `case ${first.case}, ${cut}`,
      ...discrepancies(atFirstCut(ofFirstCase(checkA)), qOf),
    },
    {
      title: `${titleA}, as the cut grows`,
      subtitle: `case ${first.case}, ${qOf(middle)}`,
      ...discrepancies(atMiddleQ, cutOf),
    },
    {
      title: 'Check B: the truncated sum against the digamma form',
      subtitle: `${equation(SYMBOLS.q, '0')}, ${cut}`,
      ...discrepancies(atFirstCut(checkB), (curve) => `case ${curve.case}`),
    },
    nMaxFigure(ofFirstCase(nMax), cutOf),
    zeroFieldFigure(zeroField),
  ];
}

function discrepancies(
  lines: readonly DiscrepancyCurve[],
  labelOf: (line: DiscrepancyCurve) => string,
): Omit<Figure, 'title' | 'subtitle'> {
  const rs = lines.flatMap(({ r }) => r);
  const scanned = curveAxis(DEFINITIONS.r, distinct(rs));
  // Above threshold the muon's and the electron's r differ by decades.
  const x = chosenAxis(scanned, rs, { scale: rs.every((r) => r > 1) ? 'log' : undefined });
  const panels = FACTORS.map((factor): CurvePanel => {
    const curves = lines.map((line, i) => curveOf(line.r, line[factor].map(Math.abs), i));
    const title = `|Re Δ${SYMBOLS[factor]}|/${SYMBOLS.alpha}`;
    return {
      kind: 'curves',
      x,
      y: decadeAxis(
        title,
        curves.flatMap(({ y }) => y),
      ),
      curves,
    };
  });
  const hasWrongN2 = lines.some(({ q }) => q === 0);
  const warning = `At ${equation(SYMBOLS.q, '0')} the truncated ${SYMBOLS.N2} tends to the wrong value, as the paper says.`;
  return {
    legend: legendOf(lines.map(labelOf)),
    columns: panels.length,
    panels,
    notes: hasWrongN2 ? [warning] : [],
  };
}

function nMaxFigure(lines: readonly NMaxCurve[], labelOf: (line: NMaxCurve) => string): Figure {
  const x = curveAxis(DEFINITIONS.q, distinct(lines.flatMap(({ q }) => q)));
  const y = countAxis(
    `largest ${SYMBOLS.nMax} over ${SYMBOLS.r}`,
    lines.flatMap(({ nMax }) => nMax),
  );
  const curves = lines.map(({ q, nMax }, i) => curveOf(q, nMax, i));
  return {
    title: `Where the sum over ${italic('n')} stops`,
    subtitle: `case ${lines[0].case}`,
    legend: legendOf(lines.map(labelOf)),
    columns: 1,
    panels: [{ kind: 'curves', x, y, curves }],
    notes: [],
  };
}

function zeroFieldFigure(lines: readonly ZeroFieldCurve[]): Figure {
  const measured = lines.map(({ mu, distance }, i) =>
    curveOf(mu.toReversed(), distance.toReversed(), i),
  );
  const expected = lines.map(({ mu, distance, power }, i): Curve => {
    const { x } = measured[i];
    return {
      ...measured[i],
      y: x.map((at) => distance[0] * (at / mu[0]) ** power),
      stroke: 'guide',
    };
  });
  const x = curveAxis(DEFINITIONS.mu, distinct(lines.flatMap(({ mu }) => mu)));
  const title = `median |${italic('N')} − Π|/${SYMBOLS.alpha}`;
  const y = decadeAxis(
    title,
    lines.flatMap(({ distance }) => distance),
  );
  const dots = measured.map((curve): Curve => ({ ...curve, stroke: 'markers' }));
  return {
    title: 'The approach to the zero-field limit',
    subtitle: '',
    legend: [
      ...lines.map(({ name }, i) => ({ label: name, series: i, stroke: 'markers' as const })),
      { label: `the expected power of ${SYMBOLS.mu}`, stroke: 'guide' },
    ],
    columns: 1,
    panels: [{ kind: 'curves', x, y, curves: [...expected, ...dots] }],
    notes: [],
  };
}

function curveOf(x: readonly number[], y: readonly number[], index: number): Curve {
  return { x, y, series: index, stroke: 'line' };
}

function legendOf(labels: readonly string[]): Figure['legend'] {
  return labels.map((label, i) => ({ label, series: i, stroke: 'line' }));
}
