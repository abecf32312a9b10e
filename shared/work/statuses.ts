/** Run directories store the position in this list, so it may only grow at its end. */
export const STATUSES = [
  'ok',
  'threshold',
  'open-channels-omitted',
  'error-unmeasured',
  'accuracy-missed',
  'few-thresholds',
] as const;
export type Status = (typeof STATUSES)[number];
