/** The sheets of a case that has axes. */
import { InputError } from '../../../shared/text/errors.js';
import type { Interval } from '../figure/figure.js';
import { MAX_POINTS, fewCurves, spread } from '../figure/sample.js';
import { digitsToTellApart, withoutMarks } from '../figure/text.js';
import { labelOn, measureOn, particleLabels, type Case, type CaseAxis, type Step } from './case.js';
import type { Choice } from './choice.js';
import { checkCurves, type Draft, type Line, type Sheet, type Surface } from './sheet.js';
import {
  FAMILIES,
  VARIABLES,
  labelOf,
  measure,
  valueOf,
  type Measure,
  type Row,
  type VariableName,
} from './variables.js';
import {
  chosenOf,
  isChosen,
  isWithin,
  limitsOf,
  nearestTo,
  requireVariable,
  type Offer,
} from './wanted.js';

/** With fewer values, r or the energy gives up the horizontal axis to a longer variable. */
const MIN_POINTS_FOR_CURVES = 6;
const FIXED_DIGITS = 6;

/** An axis with the steps that the user chose. */
interface Cut {
  readonly axis: CaseAxis;
  readonly steps: readonly Step[];
}

/** A case, with its horizontal axis settled. */
interface Course {
  readonly one: Case;
  readonly along: Cut;
  readonly x: Measure;
  readonly limits?: Interval;
  readonly others: readonly Cut[];
}

/** One step of an axis. */
interface Fix {
  readonly axis: CaseAxis;
  readonly step: Step;
}

/** Those that have a finished point. */
export function scannedSheets(one: Case, choice: Choice): Draft[] {
  const course = courseOf(one, choice);
  const by = curvesAxisOf(course, choice);
  const rest = course.others.filter((cut) => cut !== by);
  return combinationsOf(rest).flatMap((fixes) => {
    const begun = by.steps.filter((step) => hasRow(course, [...fixes, { axis: by.axis, step }]));
    if (begun.length === 0) return [];
    const drawn = isChosen(by.axis.family, choice) ? begun : fewCurves(begun);
    checkCurves(drawn.length, `--${flagOf(by.axis, choice)}`, 'Give fewer values.');
    const make = (): Sheet => {
      const values = drawn.map(({ place }) => valueOf(by.axis.shown, place));
      const digits = by.axis.steps.length > 1 ? digitsToTellApart(values) : FIXED_DIGITS;
      const lines = drawn.map((step) =>
        lineOf(
          course,
          [{ axis: by.axis, step }, ...fixes],
          [labelOn(by.axis, step, digits), ...labelsOf(one, fixes)],
        ),
      );
      return {
        ...sheetOf(course, lines, choice),
        surface: surfaceOf(course, by.axis, fixes, choice),
      };
    };
    return [{ cuts: cutsOf(fixes, choice), make }];
  });
}

/** Each sheet has one curve of every case, at the values that lie nearest to those of the richest. */
export function sheetsOfCases(cases: readonly Case[], choice: Choice): Draft[] {
  checkCurves(cases.length, '--by case', 'Choose some with --case.');
  const first = courseOf(cases[0], choice);
  const shared = { ...choice, against: choice.against ?? first.x.name, range: undefined };
  const courses = cases.map((one): Course => ({
    ...courseOf(one, shared),
    x: first.x,
    limits: first.limits,
  }));
  const richest = FAMILIES.flatMap((family) => {
    const cuts = courses.flatMap(({ others }) =>
      others.filter(({ axis }) => axis.family === family),
    );
    return cuts.sort((a, b) => b.steps.length - a.steps.length).slice(0, 1);
  });
  return combinationsOf(richest).flatMap((wanted) => {
    const begun = courses
      .map((course) => ({ course, fixes: course.others.map((cut) => matchOf(cut, wanted)) }))
      .filter(({ course, fixes }) => hasRow(course, fixes));
    const make = (): Sheet => {
      const lines = begun.map(({ course, fixes }) =>
        lineOf(course, fixes, [course.one.title, ...labelsOf(course.one, fixes)]),
      );
      return { ...sheetOf(first, lines, choice), title: 'Cases' };
    };
    return begun.length === 0 ? [] : [{ cuts: cutsOf(wanted, choice), make }];
  });
}

function courseOf(one: Case, choice: Choice): Course {
  const offer: Offer = { name: one.name, variables: one.axes.flatMap((axis) => axis.variables) };
  const cuts = FAMILIES.flatMap((family) => {
    const axis = one.axes.find((each) => each.family === family);
    // Some cases of a run may set ℓmax and others not, and --lmax chooses among the first.
    if (!axis && family === 'cut') return [];
    const steps = chosenOf(axis?.steps ?? [], family, choice, offer);
    return axis ? [{ axis, steps }] : [];
  });
  const { against } = choice;
  const hasMomenta = offer.variables.includes('kperp2');
  const isDerived = hasMomenta && (against === 'kpar2' || against === 'invariant_mass');
  if (against && !isDerived) requireVariable(against, offer);
  const along = against ? cutOf(cuts, against) : longestOf(cuts);
  const x = measureOn(along.axis, against ?? along.axis.shown);
  const ends = [along.axis.steps[0], ...along.axis.steps.slice(-1)].map(({ place }) => place);
  const sample = ends.findLast((place) => measure(x, place) !== 0) ?? ends[0];
  const limits = limitsOf(choice, x, sample, offer);
  return { one, along, x, limits, others: cuts.filter((cut) => cut !== along) };
}

function cutOf(cuts: readonly Cut[], name: VariableName): Cut {
  return cuts.filter(({ axis }) => axis.family === VARIABLES[name].family)[0];
}

function longestOf(cuts: readonly Cut[]): Cut {
  const length = ({ axis }: Cut): number => axis.steps.length;
  if (length(cuts[0]) >= MIN_POINTS_FOR_CURVES) return cuts[0];
  return cuts.reduce((best, next) => (length(next) > length(best) ? next : best));
}

function curvesAxisOf({ one, along, others }: Course, { by }: Choice): Cut {
  if (by === undefined || by === 'case') {
    return others.find(({ axis }) => axis.steps.length > 1) ?? others[0];
  }
  requireVariable(by, { name: one.name, variables: one.axes.flatMap((axis) => axis.variables) });
  if (VARIABLES[by].family === along.axis.family) {
    throw new InputError(`--by ${by} is the horizontal axis. Choose another with --against.`);
  }
  return cutOf(others, by);
}

function flagOf({ variables }: CaseAxis, choice: Choice): string {
  return (variables.find((name) => choice[name]) ?? variables[0]).replace('_', '-');
}

function combinationsOf(cuts: readonly Cut[]): Fix[][] {
  return cuts.reduce<Fix[][]>(
    (all, { axis, steps }) =>
      all.flatMap((fixes) => steps.map((step) => [...fixes, { axis, step }])),
    [[]],
  );
}

/** In the variable that was typed: one k⊥ is another q for each mass. */
function matchOf({ axis, steps }: Cut, wanted: readonly Fix[]): Fix {
  const [other] = wanted.filter((fix) => fix.axis.family === axis.family);
  const common = [other.axis.shown, ...other.axis.variables];
  const name = common.find((each) => axis.variables.includes(each)) ?? axis.shown;
  return { axis, step: nearestTo(valueOf(name, other.step.place), name, steps) };
}

function join(fixes: readonly Fix[]): Step {
  return {
    place: Object.assign({}, ...fixes.map(({ step }) => step.place)) as Row,
    offset: fixes.reduce((sum, { step }) => sum + step.offset, 0),
  };
}

function hasRow(course: Course, fixes: readonly Fix[]): boolean {
  const base = join(fixes);
  return stepsShown(course, base).some(({ offset }) => course.one.rowAt(base.offset + offset));
}

/** A photon's curve is computed between its points, so it keeps the next one beyond each limit. */
function stepsShown({ one, along: { steps }, x, limits }: Course, base: Step): readonly Step[] {
  if (!limits && !Number.isNaN(measure(x, steps[0].place))) return steps;
  const xs = steps.map(({ place }) => measure(x, { ...base.place, ...place }));
  if (!limits || !one.axes.some(({ family }) => family === 'energy')) {
    return steps.filter((_, i) => isWithin(xs[i], limits));
  }
  const [from, to] = limits;
  const touches = (i: number): boolean => (xs[i + 1] ?? xs[i]) > from && (xs[i - 1] ?? xs[i]) < to;
  return steps.filter((_, i) => isWithin(xs[i], limits) || touches(i));
}

function lineOf(course: Course, fixes: readonly Fix[], labels: string[]): Line {
  const { one, x } = course;
  const base = join(fixes);
  const points = spread(stepsShown(course, base), MAX_POINTS).map((step) => {
    const place = { ...base.place, ...step.place };
    return { x: measure(x, place), place, row: one.rowAt(base.offset + step.offset) };
  });
  return { labels, particles: one.particles, points };
}

function labelsOf(one: Case, fixes: readonly Fix[]): string[] {
  const labels = fixes.map(({ axis, step }) => labelOn(axis, step, FIXED_DIGITS));
  return [...labels, ...particleLabels(one)];
}

function sheetOf({ one, along, x, limits }: Course, lines: Line[], choice: Choice): Sheet {
  const against = choice.against ?? stemVariable(along.axis);
  return {
    title: one.title,
    x,
    against,
    xscale: choice.xscale,
    limits,
    lines,
    isList: false,
    notes: [],
  };
}

/** There is none if x depends on both axes, as the invariant mass does on k∥² and k⊥². */
function surfaceOf(
  course: Course,
  by: CaseAxis,
  fixes: readonly Fix[],
  choice: Choice,
): Surface | undefined {
  const { one, along, x, limits } = course;
  if (!along.axis.variables.includes(x.name)) return undefined;
  const base = join(fixes).offset;
  const y = measureOn(by, choice.by && choice.by !== 'case' ? choice.by : by.shown);
  const steps = along.steps.filter(({ place }) => isWithin(measure(x, place), limits));
  return {
    labels: labelsOf(one, fixes),
    y,
    xs: steps.map(({ place }) => measure(x, place)),
    ys: by.steps.map(({ place }) => measure(y, place)),
    rowAt: (i, j) => one.rowAt(base + steps[i].offset + by.steps[j].offset),
  };
}

/** Files keep their released names, in r, q and μ, whatever was typed. */
function stemVariable({ variables, shown }: CaseAxis): VariableName {
  return VARIABLES[variables[0]].dimension ? shown : variables[0];
}

function cutsOf(fixes: readonly Fix[], { by }: Choice): Draft['cuts'] {
  return fixes
    .filter(({ axis }) => axis.steps.length > 1)
    .map(({ axis, step: { place } }) => {
      const named = measureOn(axis, by ? axis.shown : stemVariable(axis));
      const value = measure(named, place);
      // Twelve digits drop the rounding of a change of units.
      const number = named.unit ? shortest(Number(value.toPrecision(12))) : String(value);
      return {
        label: withoutMarks(labelOf(measureOn(axis, axis.shown), place, FIXED_DIGITS)),
        stem: named.name + number + named.unit,
      };
    });
}

function shortest(value: number): string {
  return Math.abs(value) >= 1e6 ? value.toExponential().replace('+', '') : String(value);
}
