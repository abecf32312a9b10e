/** The caveats of a result, in words. */
import { LARGEST_SMALL_CHI, type OpticsRow } from '../../shared/physics/optics.js';
import type { Status } from '../../shared/scan/row.js';

const CAVEATS: Record<Exclude<Status, 'ok'>, string> = {
  threshold: 'Exactly on a Landau threshold, what depends on the opening channel is infinite.',
  'open-channels-omitted': 'lmax is too small to hold every open channel. Raise it.',
  'error-unmeasured': 'The error of the form factors could not be measured.',
  'accuracy-missed': 'The form factors missed their target accuracy. See the errors.',
};

export function statusNotes(statuses: readonly string[]): string[] {
  const present = new Set(statuses);
  return Object.entries(CAVEATS).flatMap(([status, note]) => (present.has(status) ? [note] : []));
}

export function firstOrderNotes(rows: readonly OpticsRow[]): string[] {
  const modes = [
    ['n∥ and κ∥', 'χ1', 'first_order_par'],
    ['n⊥ and κ⊥', 'χ2', 'first_order_perp'],
  ] as const;
  return modes.flatMap(([quantities, chi, column]) => {
    const failures = rows.filter((row) => !row[column]).length;
    if (failures === 0) return [];
    const where = rows.length > 1 ? ` in ${failures} of ${rows.length} rows` : '';
    const cause = `|χ0| or |${chi}| is ${LARGEST_SMALL_CHI} or more`;
    return [`First order in α fails for ${quantities}${where}: ${cause}.`];
  });
}
