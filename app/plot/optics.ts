/** The figures of `landau optics`, which has one file for all its fields and angles. */
import { formatCount } from '../../shared/text/format.js';
import type { Results } from '../results/results.js';
import { MAX_SERIES, type Figure } from './figure/figure.js';
import { spread } from './figure/sample.js';
import { photonFigures } from './run/photons.js';
import type { Sampler } from './run/sawtooth.js';
import { casesOf } from './sheet/case.js';
import { scannedSheets } from './sheet/scanned.js';
import type { Row } from './sheet/variables.js';

export async function opticsFigures(results: Results<Row>, sample: Sampler): Promise<Figure[]> {
  const [one] = casesOf(results);
  const drafts = scannedSheets(one, {});
  const first = drafts[0].make();
  const room = Math.floor(MAX_SERIES / first.lines.length);
  const lines = spread(drafts, room).flatMap(({ make }) => make().lines);
  const all = drafts.length * (first.surface?.ys.length ?? 1);
  const notes =
    lines.length < all ? [`${lines.length} of ${formatCount(all)} curves are drawn.`] : [];
  const sheet = { ...first, title: 'A real photon', lines, surface: undefined, notes };
  const figures = await photonFigures(sheet, results.scan, sample);
  return figures.flatMap(([, figure]) => figure ?? []);
}
