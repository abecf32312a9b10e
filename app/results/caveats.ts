import { formatCount } from '../../shared/text/format.js';
import { STATUSES, type Status } from '../../shared/scan/row.js';

/** What each status other than `ok` means. */
export const CAVEATS: Record<Exclude<Status, 'ok'>, string> = {
  threshold: 'a form factor diverges exactly there',
  'open-channels-omitted': 'lmax cuts off channels that are open; use the converged method',
  'error-unmeasured': 'no bound on the error could be measured',
  'accuracy-missed': 'the error is above the target',
};

/** A line for each caveat that some points have. */
export function describeCaveats(counts: Partial<Record<Status, number>>): string[] {
  return STATUSES.flatMap((status) => {
    const count = counts[status];
    if (status === 'ok' || !count) return [];
    const points = count === 1 ? '1 point has' : `${formatCount(count)} points have`;
    return `${points} the status ${status}: ${CAVEATS[status]}.`;
  });
}
