import { join } from 'node:path';

import { InputError } from '../../shared/text/errors.js';
import { formatCount } from '../../shared/text/format.js';
import { noticesOf, type Results } from '../results/results.js';
import { checkOutput, writeOutput, type Permission } from '../results/write.js';
import { draw } from './draw/svg.js';
import { bare, withValueAxis, type AxisChoice } from './figure/view.js';
import { DEFAULT_FORMATS, type PlotFormat } from './files/formats.js';
import { figureElement } from './files/page.js';
import { encodePicture } from './files/picture.js';
import { reportOf, type Section } from './report.js';
import { chaptersOf } from './run/chapters.js';
import type { Sampler } from './run/sawtooth.js';
import type { Choice } from './sheet/choice.js';
import type { Row } from './sheet/variables.js';

const REPORT = 'report.html';
/** Their values are not those that `--yrange` and `--yscale` speak of. */
const CHECKS = ['n-max', 'error'];

export interface PlotOptions extends Choice, Permission {
  readonly format?: readonly PlotFormat[];
  /** Leaves the titles and notes to the report. */
  readonly bare?: boolean;
  readonly yscale?: AxisChoice['scale'];
  readonly yrange?: AxisChoice['limits'];
}

/** Draws a run into a folder. The notices are what its reader should know of the whole. */
export async function plotRun(
  results: Results<Row>,
  folder: string,
  options: PlotOptions,
  sample: Sampler,
): Promise<{ paths: string[]; notices: string[] }> {
  const { chapters, leftOut } = chaptersOf(results, options, sample);
  const notices = noticesOf(results);
  if (chapters.length === 0 && notices.length === 0) {
    throw new InputError('no point of the run lies within --range and the other choices.');
  }
  if (leftOut > 0) {
    const share = `${chapters.length} of ${formatCount(chapters.length + leftOut)}`;
    notices.push(
      `Only ${share} sheets are drawn. Choose with --case and a flag such as --field, or add --all.`,
    );
  }

  const formats = new Set(options.format ?? DEFAULT_FORMATS);
  const files = new Map<string, string | Buffer>();
  const sections: Section[] = [];
  for (const { heading, stem, figures } of chapters) {
    const elements: string[] = [];
    for (const [kind, plain] of await figures()) {
      const choice = CHECKS.includes(kind) ? {} : { scale: options.yscale, limits: options.yrange };
      const figure = withValueAxis(plain, choice);
      const whole = await draw([figure]);
      const drawing = options.bare ? await draw([bare(figure)]) : whole;
      for (const format of formats) {
        if (format === 'html') elements.push(figureElement(whole.svg, [figure]));
        else
          files.set(
            join(folder, `${stem}_${kind}.${format}`),
            await encodePicture(drawing, format),
          );
      }
    }
    sections.push({ heading, elements });
  }
  if (formats.has('html')) files.set(join(folder, REPORT), reportOf(results, sections, notices));

  for (const path of files.keys()) await checkOutput(path, options);
  for (const [path, content] of files) await writeOutput(path, content);
  return { paths: [...files.keys()], notices };
}
