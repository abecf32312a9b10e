/** The figure of `landau optics`: indices and attenuation against the energy or the angle. */
import type { OpticsResult, OpticsRow } from '../../shared/physics/optics.js';
import type { Vacuum } from '../../shared/scan/vacuum.js';
import { TESLA } from '../../shared/units/constants.js';
import { isOffScale, curveAxis } from './figure/axis.js';
import { type Curve, type CurvePanel, type Figure } from './figure/figure.js';
import { MAX_POINTS, distinct, fewCurves, spread, stretchesWhere } from './figure/sample.js';
import { SYMBOLS } from './figure/symbols.js';
import { digitsToTellApart, equation, italic, sub, sup, typeset } from './figure/text.js';
import { valueAxis } from './figure/value-axis.js';

const ENERGY_UNITS = [
  ['GeV', 1],
  ['MeV', 1e3],
  ['keV', 1e6],
  ['eV', 1e9],
] as const;

interface Quantity {
  readonly title: string;
  readonly read: (row: OpticsRow) => number;
  /** Whether first order in α holds for it. */
  readonly holds: (row: OpticsRow) => boolean;
}

interface Coordinate {
  readonly symbol: string;
  readonly unit: string;
  readonly read: (row: OpticsRow) => number;
  readonly values: readonly number[];
}

const MARKS = { par: sub('∥'), perp: sub('⊥') } as const;
const MODES = ['par', 'perp'] as const;

const INDICES: readonly Quantity[] = [
  ...MODES.map((mode): Quantity => ({
    title: `Re ${italic('n')}${MARKS[mode]} − 1`,
    read: (row) => row[`n_${mode}_minus_1_re`],
    holds: (row) => row[`first_order_${mode}`],
  })),
  {
    title: `Re (${italic('n')}${MARKS.par} − ${italic('n')}${MARKS.perp})`,
    read: (row) => row.birefringence,
    holds: (row) => row.first_order_par && row.first_order_perp,
  },
];

const ATTENUATIONS = MODES.map((mode): Quantity => ({
  title: `${italic('κ')}${MARKS[mode]} (m${sup(-1)})`,
  read: (row) => 1 / row[`length_${mode}_m`],
  holds: (row) => row[`first_order_${mode}`],
}));

export function opticsFigure(result: OpticsResult): Figure {
  const [along, by] = coordinatesOf(result.rows);
  const x = spread(along.values, MAX_POINTS);
  const drawn = fewCurves(by.values);
  const lines = drawn.map((value) => {
    const rows = result.rows.filter((row) => by.read(row) === value);
    const rowsByX = new Map(rows.map((row) => [along.read(row), row]));
    return x.flatMap((at) => rowsByX.get(at) ?? []);
  });
  const axis = curveAxis(`${along.symbol} (${along.unit})`, x);

  const absorbs = ATTENUATIONS.some(({ read }) => lines.flat().some((row) => read(row) > 0));
  const quantities = absorbs ? [...INDICES, ...ATTENUATIONS] : INDICES;
  const panels = quantities.map(({ title, read, holds }): CurvePanel => {
    const values = lines.map((line) => line.map(read));
    const curves = values.map((y, i): Curve => ({ x, y, series: i, stroke: 'line' }));
    const y = valueAxis(title, values, { allowsLog: axis.type !== 'linear' });
    const shaded = stretchesWhere(x, (i) => lines.some((line) => !holds(line[i])));
    return { kind: 'curves', x: axis, y, curves, shaded };
  });

  const digits = digitsToTellApart(drawn);
  return {
    title: `Refraction${absorbs ? ' and attenuation' : ''} of a real photon`,
    subtitle: vacuumInWords(result),
    legend: drawn.map((value, i) => ({
      label: equation(by.symbol, `${typeset(value, digits)} ${by.unit}`.replace(' deg', '°')),
      series: i,
      stroke: 'line',
    })),
    columns: INDICES.length,
    panels,
    notes: notesOn(panels),
  };
}

/** The one with more values comes first. */
function coordinatesOf(rows: readonly OpticsRow[]): Coordinate[] {
  const highest = rows.reduce((most, row) => Math.max(most, row.energy_GeV), 0);
  const [unit, perGeV] = ENERGY_UNITS.find(([, per]) => highest * per >= 1) ?? ENERGY_UNITS[3];
  const coordinates: Omit<Coordinate, 'values'>[] = [
    { symbol: italic('ω'), unit, read: (row): number => row.energy_GeV * perGeV },
    { symbol: italic('θ'), unit: 'deg', read: (row): number => row.angle_deg },
  ];
  return coordinates
    .map((coordinate) => ({ ...coordinate, values: distinct(rows.map(coordinate.read)) }))
    .sort((a, b) => b.values.length - a.values.length);
}

function vacuumInWords({ eB_GeV2, loops }: Vacuum): string {
  const names = loops.map(
    ({ particle, mu }) => `${particle} (${equation(SYMBOLS.mu, typeset(mu))})`,
  );
  const field = equation(SYMBOLS.field, `${typeset(eB_GeV2)} GeV²`);
  const inTesla = equation(italic('B'), `${typeset(eB_GeV2 / TESLA)} T`);
  return `${field} (${inTesla}), ${loops.length > 1 ? 'loops' : 'loop'}: ${names.join(', ')}`;
}

function notesOn(panels: readonly CurvePanel[]): string[] {
  const notes = [
    `The mode ∥ has its electric field in the plane of ${italic('k')} and ${italic('B')}.`,
  ];
  if (panels.some(({ y, curves }) => curves.some((curve) => isOffScale(y, curve.y)))) {
    notes.push('The highest peaks run off the frame.');
  }
  if (panels.some(({ shaded }) => shaded?.length)) {
    notes.push(`Shaded: first order in ${SYMBOLS.alpha} fails for at least one curve.`);
  }
  return notes;
}
