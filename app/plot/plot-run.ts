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

interface PlannedFile {
  readonly name: string;
  readonly make: () => string | Promise<string | Buffer>;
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

  const formats = [...new Set(options.format ?? DEFAULT_FORMATS)];
  const pictures = formats.filter((format) => format !== 'html');
  const files: PlannedFile[] = [];
  const sections: Section[] = [];
  for (const { heading, stem, figures } of chapters) {
    const elements: string[] = [];
    for (const [kind, plain] of await figures()) {
      const figure = CHECKS.includes(kind)
        ? plain
        : withValueAxis(plain, { scale: options.yscale, limits: options.yrange });
      const whole = await draw([figure]);
      const drawing = options.bare ? await draw([bare(figure)]) : whole;
      for (const format of pictures) {
        files.push({
          name: `${stem}_${kind}.${format}`,
          make: () => encodePicture(drawing, format),
        });
      }
      if (formats.includes('html')) elements.push(figureElement(whole.svg, [figure]));
    }
    sections.push({ heading, elements });
  }
  if (formats.includes('html')) {
    files.push({ name: REPORT, make: () => reportOf(results, sections, notices) });
  }

  const paths = files.map(({ name }) => join(folder, name));
  for (const path of paths) await checkOutput(path, options);
  for (const [i, { make }] of files.entries()) await writeOutput(paths[i], await make());
  return { paths, notices };
}
