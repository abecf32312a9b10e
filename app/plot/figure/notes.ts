import { isOffScale } from './axis.js';
import { panelsOf, type CurvePanel, type Figure } from './figure.js';

/** What the axes hide. It is found when a figure is drawn, since limits and zooms change it. */
export function notesOnAxes(figure: Figure): string[] {
  const panels = panelsOf(figure);
  const curves = panels.filter((panel) => panel.kind === 'curves');
  const maps = panels.filter((panel) => panel.kind === 'map');
  const axes = [...panels.flatMap(({ x, y }) => [x, y]), ...maps.map(({ colour }) => colour)];
  const notes = {
    'Some values lie beyond the frame.': curves.some(leavesFrame),
    'Values beyond a colour bar take the colour of its end.': maps.some(({ colour, values }) =>
      isOffScale(colour, values.flat()),
    ),
    'A logarithmic scale that reaches zero is linear close to it.': axes.some(
      ({ type }) => type === 'symlog',
    ),
  };
  return Object.entries(notes).flatMap(([note, applies]) => (applies ? note : []));
}

/** A zero on a logarithmic axis is where the curve ends, and no value that is hidden. */
function leavesFrame({ y, curves }: CurvePanel): boolean {
  const isShown = (value: number): boolean => y.type !== 'log' || value !== 0;
  return curves.some((curve) => curve.stroke !== 'guide' && isOffScale(y, curve.y.filter(isShown)));
}
