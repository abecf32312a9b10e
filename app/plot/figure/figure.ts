/**
 * What a figure shows, apart from how it is drawn. It is plain data, which a report hands to the
 * browser. Its texts may hold the marks of text.ts.
 */
export interface Figure {
  readonly title: string;
  /** The parameters that all panels share. */
  readonly subtitle: string;
  /** What a reader must know to read the panels rightly. Those on the axes are added to them. */
  readonly notes?: readonly string[];
  readonly legend: readonly LegendEntry[];
  readonly columns: number;
  /** Row by row. A place may be empty. */
  readonly panels: readonly (Panel | undefined)[];
}

export type Panel = CurvePanel | MapPanel;

export interface CurvePanel {
  readonly kind: 'curves';
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
  /** Stretches of x whose values are not to be trusted. */
  readonly shaded?: readonly Interval[];
}

export interface MapPanel {
  readonly kind: 'map';
  readonly x: Axis;
  readonly y: Axis;
  readonly colour: Axis;
  /** The centres of the cells, ascending. */
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  /** One array for each y. NaN leaves a cell empty. */
  readonly values: readonly (readonly number[])[];
}

export type Interval = readonly [from: number, to: number];

export interface Axis {
  readonly title: string;
  /** `symlog` is linear within `constant` of zero and logarithmic beyond. */
  readonly type: 'linear' | 'log' | 'symlog';
  readonly constant?: number;
  readonly domain: Interval;
}

export interface Style {
  /** Chooses the colour, the dashes and the marker. Without it a curve is grey. */
  readonly series?: number;
  /** `marked` is a line with a marker at each point, and `guide` a thin dotted line. */
  readonly stroke: 'line' | 'thick' | 'marked' | 'markers' | 'guide';
}

export interface Curve extends Style {
  /** Ascending. */
  readonly x: readonly number[];
  /** The line breaks at a value that is not finite. */
  readonly y: readonly number[];
}

export interface LegendEntry extends Style {
  readonly label: string;
}

/** How many curves a panel can tell apart. */
export const MAX_SERIES = 8;
/** With no more points than this, a line alone would hide how coarse the grid is. */
const MAX_MARKED_POINTS = 25;

export function strokeFor(points: number): Style['stroke'] {
  return points <= MAX_MARKED_POINTS ? 'marked' : 'line';
}

export function panelsOf({ panels }: Figure): Panel[] {
  return panels.filter((panel) => panel !== undefined);
}
