/** The user's say over the axes of a finished figure. */
import { extent, logarithmic, sizesOf, widenPoint, withMargin } from './axis.js';
import type { Axis, Figure, Interval, Panel } from './figure.js';

const MARGIN = 0.03;

export interface AxisChoice {
  readonly scale?: 'linear' | 'log';
  /** In the unit of the axis. */
  readonly limits?: Interval;
}

/** The values are on the vertical axis of curves, and on the colour bar of a map. */
export function withValueAxis(figure: Figure, choice: AxisChoice): Figure {
  const panels = figure.panels.map((panel): Panel | undefined => {
    if (!panel) return undefined;
    if (panel.kind === 'map') {
      return { ...panel, colour: chosenAxis(panel.colour, panel.values.flat(), choice) };
    }
    const values = panel.curves.flatMap(({ y, stroke }) => (stroke === 'guide' ? [] : y));
    return { ...panel, y: chosenAxis(panel.y, values, choice) };
  });
  return { ...figure, panels };
}

/** For a journal, whose caption takes the place of the title and the notes. */
export function bare(figure: Figure): Figure {
  return { ...figure, title: '', subtitle: '', notes: undefined };
}

/** A logarithmic axis leaves out zeros. If the values have both signs, it is linear near zero. */
export function chosenAxis(
  axis: Axis,
  values: readonly number[],
  { scale, limits }: AxisChoice,
): Axis {
  const { title } = axis;
  const isLog = scale ? scale === 'log' : axis.type !== 'linear';
  if (!limits && (!scale || scale === axis.type)) return axis;
  if (!isLog) {
    const linear: Axis = { title, type: 'linear', domain: limits ?? widenPoint(extent(values)) };
    return limits ? linear : withMargin(linear, MARGIN);
  }
  const sizes = sizesOf(limits ? [...values, ...limits] : values).filter(Number.isFinite);
  if (sizes.length === 0) return axis;
  const [smallest, largest] = extent(sizes);
  const floor = Math.max(smallest, largest * 1e-8);
  if (limits) return logarithmic(title, limits, floor);
  const domain = widenPoint(extent(values.filter((value) => Math.abs(value) >= smallest)));
  return withMargin(logarithmic(title, domain, floor), MARGIN);
}
