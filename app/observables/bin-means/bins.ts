/** Reads the key `bins`: ranges that are each cut into a count of bins, or a list of edges. */
import { resolveAxis, splitAxis } from '../../../shared/scan/axis.js';
import { InputError } from '../../../shared/text/errors.js';
import { formatCount } from '../../../shared/text/format.js';
import { isList, isMapping, readEntries, within } from '../../../shared/text/mapping.js';
import { ENERGY } from '../../../shared/units/dimensions.js';
import { parseInteger, parseNumber } from '../../../shared/units/number.js';
import { parsePhotonEnergy } from '../../../shared/units/quantity.js';
import { describeValue } from '../common/typed.js';

const MAX_BINS = 100_000;
/** As a share of its energy. In a narrower bin the rounding of the edges would show. */
const MIN_WIDTH = 1e-9;

/** In GeV, in rising order. */
export interface Bins {
  readonly from: readonly number[];
  readonly to: readonly number[];
}

/** The ranges or the edges, not yet read. */
export function piecesOf(bins: unknown): unknown[] {
  const written = isList(bins) ? Array.from(bins) : [bins];
  return written.flatMap((piece) => (typeof piece === 'string' ? splitAxis(piece, 'bins') : piece));
}

export function countBins(bins: unknown): number {
  return checkCount(axesOf(bins).reduce((all, axis) => all + axis.count, 0));
}

function checkCount(count: number): number {
  if (count <= MAX_BINS) return count;
  throw new InputError(
    `${formatCount(count)} bins are too many: the limit is ${formatCount(MAX_BINS)}. Lower the count.`,
  );
}

/** A message gives energies in `unit`. */
export function readBins(bins: unknown, unit?: string): Bins {
  countBins(bins);
  const runs = axesOf(bins).map(({ edges }) => resolveAxis(edges, 'bins', parsePhotonEnergy));
  const show = (key: string, energy: number): string => describeValue(key, energy, ENERGY, unit);
  runs.forEach((edges, index) => {
    checkOrder(edges, show);
    const end = runs[index - 1]?.at(-1) ?? 0;
    if (edges[0] >= end) return;
    throw new InputError(
      `the bins overlap or are out of order: a range has ${show('from', edges[0])}, and the one ` +
        `before it has ${show('to', end)}. Begin each range where the last ends, or above.`,
    );
  });
  return {
    from: runs.flatMap((edges) => edges.slice(0, -1)),
    to: runs.flatMap((edges) => edges.slice(1)),
  };
}

/** Each run of adjoining bins, as the axis of its edges. */
function axesOf(bins: unknown): { count: number; edges: unknown }[] {
  const pieces = piecesOf(bins);
  if (pieces.length > 0 && pieces.every(isMapping)) return pieces.map(axisOfRange);
  if (pieces.length > 1 && !pieces.some(isMapping)) {
    return [{ count: pieces.length - 1, edges: pieces }];
  }
  throw new InputError(
    'bins must be ranges, as in "1 MeV:1 GeV:30:log", or else a list of two or more edges.',
  );
}

function axisOfRange(range: unknown): { count: number; edges: unknown } {
  return within('bins', () => {
    const entries = readEntries(range, ['from', 'to', 'count', 'scale'], 'a range of bins');
    if (entries.count === undefined) throw new InputError('a range needs from, to and count.');
    checkCount(parseNumber(entries.count, 'count'));
    const count = parseInteger(entries.count, 'count', 1, MAX_BINS);
    return { count, edges: { ...entries, count: count + 1 } };
  });
}

function checkOrder(edges: readonly number[], show: (key: string, energy: number) => string): void {
  const last = edges[edges.length - 1];
  const index = edges.findIndex((edge, i) => i > 0 && !(edge - edges[i - 1] > MIN_WIDTH * edge));
  if (index < 0) return;
  const [from, to] = last < edges[0] ? [edges[0], last] : [edges[index - 1], edges[index]];
  const ends = `${show('from', from)}, ${show('to', to)}`;
  throw new InputError(
    to < from
      ? `the bins run backwards: ${ends}. Put the lower energy first.`
      : `a bin is too narrow: ${ends}. It must span over ${MIN_WIDTH} of its energy, so widen the range or lower the count.`,
  );
}
