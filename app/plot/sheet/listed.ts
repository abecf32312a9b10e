/** The one sheet of a list. Its axes are found from its rows. */
import { groupBy } from '../../../shared/numerics/group-by.js';
import { InputError } from '../../../shared/text/errors.js';
import { formatCount } from '../../../shared/text/format.js';
import { extent } from '../figure/axis.js';
import { MAX_SERIES } from '../figure/figure.js';
import { MAX_POINTS, spread } from '../figure/sample.js';
import { digitsToTellApart } from '../figure/text.js';
import type { Case } from './case.js';
import type { Choice } from './choice.js';
import { checkCurves, type Draft, type Line, type Sheet } from './sheet.js';
import {
  FAMILIES,
  VARIABLES,
  VARIABLE_NAMES,
  labelOf,
  measure,
  measureOf,
  valueOf,
  type Measure,
  type Row,
  type VariableName,
} from './variables.js';
import { chosenOf, isWithin, limitsOf, requireVariable, type Offer } from './wanted.js';

/** Of a longer list only so many are read, evenly spread. */
const MAX_ROWS = 100_000;

interface Entry {
  readonly place: Row;
}

/** A variable, and how many values it takes. */
interface Survey {
  readonly shown: Measure;
  readonly count: number;
  readonly digits: number;
}

export function listedSheets(one: Case, choice: Choice): Draft[] {
  const all = finishedRows(one).filter(
    ({ place }) => choice.case?.includes(String(place.case)) ?? true,
  );
  if (all.length === 0) return [];
  const offer: Offer = { name: one.name, variables: variablesOf(all) };
  const entries = FAMILIES.reduce<readonly Entry[]>(
    (left, family) => chosenOf(left, family, choice, offer),
    all,
  );
  const surveys = surveysOf(entries, offer, choice);
  const x = surveys[0].shown;
  const limits = limitsOf({ ...choice, against: x.name }, x, {}, offer);
  const shown = entries.filter(({ place }) => isWithin(measure(x, place), limits));
  if (shown.length === 0) return [];

  const drawn = spread(shown, MAX_POINTS);
  const groups = groupsOf(drawn, surveys.slice(1), choice);
  const lines = groups.map((group) => lineOf(group, surveys));
  const varying = surveys
    .slice(1)
    .filter((survey) => groups.some((group) => varies(survey, group)));
  const notes = [
    ...(varying.length > 0
      ? [`The points also differ in ${varying.map((survey) => survey.shown.symbol).join(' and ')}.`]
      : []),
    ...(drawn.length < shown.length || one.rows > MAX_ROWS
      ? [`${formatCount(drawn.length)} of ${formatCount(one.rows)} points are drawn.`]
      : []),
  ];
  const { xscale } = choice;
  const make = (): Sheet => ({
    title: one.title,
    x,
    against: x.name,
    xscale,
    limits,
    lines,
    isList: true,
    notes,
  });
  return [{ cuts: [], make }];
}

/** Each row of a list has a case of its own. */
export function namesIn(one: Case): string[] {
  return [...new Set(finishedRows(one).map(({ place }) => String(place.case)))];
}

function finishedRows(one: Case): Entry[] {
  const entries: Entry[] = [];
  for (const row of spread(
    Array.from({ length: one.rows }, (_, i) => i),
    MAX_ROWS,
  )) {
    const place = one.rowAt(row);
    if (place) entries.push({ place });
  }
  return entries;
}

/** In a list ℓmax is a result, which each point finds for itself. */
function variablesOf(entries: readonly Entry[]): VariableName[] {
  return VARIABLE_NAMES.filter((name) =>
    entries.some(
      ({ place }) =>
        Number.isFinite(valueOf(name, place)) && (name !== 'lmax' || place.method === 'truncated'),
    ),
  );
}

/** One for each family, with the horizontal one first: by default that with the most values. */
function surveysOf(entries: readonly Entry[], offer: Offer, choice: Choice): Survey[] {
  const { against, by, units = [] } = choice;
  const named = [against, by === 'case' ? undefined : by].filter((name) => name !== undefined);
  for (const name of named) requireVariable(name, offer);
  const surveys = FAMILIES.flatMap((family) => {
    const name = [...named, ...offer.variables].find((each) => VARIABLES[each].family === family);
    if (!name) return [];
    const values = entries.map(({ place }) => valueOf(name, place));
    const distinct = [...new Set(values)];
    const digits = digitsToTellApart(distinct.slice(0, MAX_SERIES));
    return [{ shown: measureOf(name, units, extent(values)[1]), count: distinct.length, digits }];
  });
  const rank = ({ shown, count }: Survey): number => {
    if (shown.name === against) return Number.MAX_VALUE;
    return shown.name === by ? 0 : count;
  };
  return surveys.sort((a, b) => rank(b) - rank(a));
}

/** By the user's choice, or else by all that varies, if that makes few enough groups. */
function groupsOf(entries: readonly Entry[], others: readonly Survey[], { by }: Choice): Entry[][] {
  const group = (surveys: readonly Survey[], isByCase: boolean): Entry[][] => {
    const keyOf = ({ place }: Entry): string =>
      [isByCase && place.case, ...surveys.map(({ shown }) => measure(shown, place))].join();
    const order = ([{ place }]: Entry[]): number =>
      surveys.length > 0 ? measure(surveys[0].shown, place) : 0;
    return [...groupBy(entries, keyOf).values()].sort((a, b) => order(a) - order(b));
  };
  if (by) {
    const chosen = others.filter(({ shown }) => shown.name === by);
    if (by !== 'case' && chosen.length === 0) {
      throw new InputError(`--by ${by} is the horizontal axis. Choose another with --against.`);
    }
    const groups = group(chosen, by === 'case');
    checkCurves(groups.length, `--by ${by}`, `Choose some with --${by.replace('_', '-')}.`);
    return groups;
  }
  const tries = [
    group(others, true),
    ...others.map((survey) => group([survey], false)),
    group([], true),
  ];
  return tries.find(({ length }) => length > 1 && length <= MAX_SERIES) ?? [[...entries]];
}

function varies({ shown }: Survey, group: readonly Entry[]): boolean {
  return group.some(({ place }) => measure(shown, place) !== measure(shown, group[0].place));
}

function lineOf(group: readonly Entry[], [{ shown: x }, ...others]: readonly Survey[]): Line {
  const first = group[0].place;
  const fixed = others.filter((survey) => !varies(survey, group));
  const hasOneName = group.every(({ place }) => place.case === first.case);
  return {
    labels: [
      ...(hasOneName ? [String(first.case)] : []),
      ...fixed.map(({ shown, digits }) => labelOf(shown, first, digits)),
    ],
    particles: [],
    points: group
      .map(({ place }) => ({ x: measure(x, place), place, row: place }))
      .sort((a, b) => a.x - b.x),
  };
}
