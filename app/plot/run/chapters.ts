/** Chooses which sheets of a run to draw, and names their figures. */
import { InputError } from '../../../shared/text/errors.js';
import { describeUnknown } from '../../../shared/text/suggest.js';
import { matchUnits } from '../../../shared/units/quantity.js';
import { createNamer } from '../../results/names.js';
import type { Results } from '../../results/results.js';
import type { Figure } from '../figure/figure.js';
import { spread } from '../figure/sample.js';
import { casesOf, type Case } from '../sheet/case.js';
import { FACTORS, type Choice } from '../sheet/choice.js';
import { listedSheets, namesIn } from '../sheet/listed.js';
import { scannedSheets, sheetsOfCases } from '../sheet/scanned.js';
import type { Draft, Sheet } from '../sheet/sheet.js';
import { VARIABLES, type Row } from '../sheet/variables.js';
import { formFactorFigures } from './form-factors.js';
import { photonFigures } from './photons.js';
import type { Sampler } from './sawtooth.js';

/** Enough for the `paper` preset, and few enough for a report that a person can read. */
const MAX_SHEETS = 24;
const MAX_SHEETS_OF_A_CASE = 6;

/** The figures of one sheet. */
export interface Chapter {
  readonly heading: string;
  /** Safe as a file name, and unlike any other chapter's. */
  readonly stem: string;
  /** By the ending of the file's name. They are made on demand, to hold one sheet at a time. */
  readonly figures: () => Promise<Map<string, Figure>>;
}

interface Part {
  readonly title: string;
  readonly stem: string;
  readonly drafts: readonly Draft[];
}

export function chaptersOf(
  results: Results<Row>,
  choice: Choice,
  sample: Sampler,
): { chapters: Chapter[]; leftOut: number } {
  const cases = casesOf(results, choice.units);
  checkChoice(results, cases, choice);
  const parts = partsOf(cases, choice);
  const atMost = <T>(count: number, items: readonly T[]): readonly T[] =>
    choice.all ? items : spread(items, count);
  const kept = parts.flatMap((part) =>
    atMost(MAX_SHEETS_OF_A_CASE, part.drafts).map((draft) => ({ ...part, ...draft })),
  );
  const chapters = atMost(MAX_SHEETS, kept).map(({ title, stem, cuts, make }): Chapter => ({
    heading: [title, ...cuts.map((cut) => cut.label)].join(', '),
    stem: [stem, ...cuts.map((cut) => cut.stem)].join('_'),
    figures: () => figuresOf(make(), results, choice, sample),
  }));
  const total = parts.reduce((count, { drafts }) => count + drafts.length, 0);
  return { chapters, leftOut: total - chapters.length };
}

function partsOf(cases: readonly Case[], choice: Choice): Part[] {
  const nameOf = createNamer();
  // Every case is named, chosen or not, so that a file's name does not depend on the choice.
  const stems = cases.map(({ name }) => nameOf(name));
  const isChosen = ({ name }: Case): boolean => choice.case?.includes(name) ?? true;
  if (choice.by === 'case' && !cases.some(isList)) {
    const drafts = sheetsOfCases(cases.filter(isChosen), choice);
    return [{ title: 'Cases', stem: nameOf('cases'), drafts }];
  }
  return cases.map((one, i) => {
    const part = { title: one.title, stem: stems[i] };
    if (isList(one)) return { ...part, drafts: listedSheets(one, choice) };
    return { ...part, drafts: isChosen(one) ? scannedSheets(one, choice) : [] };
  });
}

/** The columns decide, so a new observable gets the figures of whatever columns it shares. */
async function figuresOf(
  sheet: Sheet,
  { scan, columns }: Results<Row>,
  { factor }: Choice,
  sample: Sampler,
): Promise<Map<string, Figure>> {
  const factors = FACTORS.filter((name) => factor?.includes(name) ?? true);
  const figures = [
    ...('N0_re' in columns ? formFactorFigures(sheet, scan, factors) : []),
    ...('kappa_par_GeV' in columns ? await photonFigures(sheet, scan, sample) : []),
  ];
  return new Map(figures.flatMap(([kind, figure]) => (figure ? [[kind, figure]] : [])));
}

function isList({ axes }: Case): boolean {
  return axes.length === 0;
}

function checkChoice({ columns }: Results<Row>, cases: readonly Case[], choice: Choice): void {
  if (choice.factor && !('N0_re' in columns)) {
    throw new InputError('this run has no form factors. Leave --factor out.');
  }
  const dimensions = Object.values(VARIABLES).flatMap(({ columns: own, dimension }) =>
    dimension && own.some((column) => column in columns) ? [dimension] : [],
  );
  const stray = choice.units?.find((unit) =>
    dimensions.every((one) => matchUnits(unit, one).length === 0),
  );
  if (stray)
    throw new InputError(`no axis of this run is measured in ${stray}. Leave it out of --units.`);
  if (!choice.case) return;
  const names = [...new Set(cases.flatMap((one) => (isList(one) ? namesIn(one) : one.name)))];
  const unknown = choice.case.find((name) => !names.includes(name));
  if (unknown !== undefined) throw new InputError(describeUnknown('case', unknown, names));
}
