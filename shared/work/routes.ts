/** How a point was computed. Run directories store the position, so the list only grows at its end. */
export const ROUTES = [
  'sum',
  'integral',
  'digamma',
  'zero-field',
  'averaged',
  'band',
  'bins',
] as const;
export type Route = (typeof ROUTES)[number];

/** The routes on which one worker finishes a line of points. The others have tasks of their own kind. */
export type LineRoute = Exclude<Route, 'sum'>;
