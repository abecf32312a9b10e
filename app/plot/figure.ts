/** What a figure shows, apart from how it is drawn. Its texts may hold the marks of text.ts. */
export interface Figure {
  readonly title: string;
  /** The parameters that all panels share. */
  readonly subtitle: string;
  /** What a reader must know to read the panels rightly. */
  readonly notes: readonly string[];
  readonly legend: readonly LegendEntry[];
  readonly columns: number;
  /** Row by row. */
  readonly panels: readonly Panel[];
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
  readonly colour: string;
  readonly stroke: 'solid' | 'dashed' | 'none';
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

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
export const COLOURS = ['#000000', '#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00'] as const;
export const NEUTRAL = '#555555';
