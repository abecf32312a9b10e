/** Chooses which sheets of a run to draw, and names their figures. */
import { InputError } from '../../../shared/text/errors.js';
import type { Scan } from '../../../shared/scan/scan.js';
import { describeUnknown } from '../../../shared/text/suggest.js';
import { familiesOf } from '../../results/family.js';
import { createNamer } from '../../results/names.js';
import type { Results } from '../../results/results.js';
import { MAX_SERIES, type Figure } from '../figure/figure.js';
import { spread } from '../figure/sample.js';
import { FACTORS, type Choice, type Factor } from './choice.js';
import { errorFigure, nMaxFigure } from './convergence.js';
import { formFactorFigure, sideOf } from './form-factors.js';
import { hasRow, linesOf, sidesOf } from './lines.js';
import { mapFigure } from './map.js';
import { sheetsOf, type Sheet } from './sheet.js';

/** Enough for the `paper` preset, and few enough for a report that a person can read. */
const MAX_SHEETS = 24;
const MAX_SHEETS_OF_A_CASE = 6;

/** The figures of one sheet. */
export interface Chapter {
  readonly heading: string;
  /** Safe as a file name, and unlike any other chapter's. */
  readonly stem: string;
  /** By the ending of the file's name. They are made on demand, to hold one sheet at a time. */
  readonly figures: () => Map<string, Figure>;
}

export function chaptersOf(
  results: Results,
  choice: Choice,
): { chapters: Chapter[]; leftOut: number } {
  checkChoice(results.scan, choice);
  const nameOf = createNamer();
  // Every case is named, chosen or not, so that a file's name does not depend on the choice.
  const cases = familiesOf(results.scan).map((family) => {
    const { name } = family[0].grid;
    const isChosen = choice.case?.includes(name) ?? true;
    return { stem: nameOf(name), sheets: isChosen ? sheetsOf(family, results, choice) : [] };
  });
  const factors = FACTORS.filter((factor) => choice.factor?.includes(factor) ?? true);
  const atMost = <T>(count: number, items: readonly T[]): readonly T[] =>
    choice.all ? items : spread(items, count);
  const begun = cases.filter(({ sheets }) => sheets.length > 0);
  const kept = begun.flatMap(({ stem, sheets }) =>
    atMost(MAX_SHEETS_OF_A_CASE, sheets).map((sheet) => ({ stem, sheet })),
  );
  const chapters = atMost(MAX_SHEETS, kept).map(({ stem, sheet }): Chapter => {
    checkCurves(sheet);
    const cuts = sheet.cutAt.map((variable) => [variable, sheet.axes[variable][0]] as const);
    return {
      heading: [sheet.grid.name, ...cuts.map((cut) => cut.join(' = '))].join(', '),
      stem: [stem, ...cuts.map((cut) => cut.join(''))].join('_'),
      figures: () => figuresOf(sheet, results.scan, factors),
    };
  });
  const total = begun.reduce((count, { sheets }) => count + sheets.length, 0);
  return { chapters, leftOut: total - chapters.length };
}

function figuresOf(sheet: Sheet, scan: Scan, factors: readonly Factor[]): Map<string, Figure> {
  const sides = sidesOf(sheet)
    .map((side) => linesOf(sheet, side))
    .filter((lines) => hasRow(lines));
  const figures = new Map<string, Figure>();
  const add = (kind: string, figure: Figure | undefined): void => {
    if (figure) figures.set(kind, figure);
  };
  for (const lines of sides) {
    add(
      sideOf(sheet, lines) ?? `against-${sheet.x}`,
      formFactorFigure(sheet, lines, scan, factors),
    );
  }
  add('map', mapFigure(sheet, scan, factors));
  add('n-max', nMaxFigure(sheet, scan));
  add('error', errorFigure(sheet, sides, scan, factors));
  return figures;
}

function checkChoice(scan: Scan, choice: Choice): void {
  const names = [...new Set(scan.grids.map((grid) => grid.name))];
  const unknown = choice.case?.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new InputError(describeUnknown('case', unknown, names));
  const isChosen = (name: string): boolean => choice.case?.includes(name) ?? true;
  const lacksCut = scan.grids.some((grid) => isChosen(grid.name) && grid.lmax === undefined);
  if (choice.against === 'lmax' && lacksCut) {
    throw new InputError('--against lmax needs cases that set lmax. Choose one with --case.');
  }
}

function checkCurves({ by, drawn }: Sheet): void {
  if (drawn.length <= MAX_SERIES) return;
  throw new InputError(
    `--${by} asks for ${drawn.length} curves, and a panel can tell ${MAX_SERIES} apart. Give fewer values.`,
  );
}
