import { join } from 'node:path';

import { InputError } from '../../shared/text/errors.js';
import { formatCount } from '../../shared/text/format.js';
import { noticesOf, type Results } from '../results/results.js';
import { checkOutput, writeOutput, type Permission } from '../results/write.js';
import { toPng } from './draw/png.js';
import { toSvg } from './draw/svg.js';
import { PLOT_FORMATS, type PlotFormat } from './formats.js';
import { reportOf, type Section } from './report.js';
import { chaptersOf } from './run/chapters.js';
import type { Choice } from './run/choice.js';

const REPORT = 'report.html';

export interface PlotOptions extends Choice, Permission {
  readonly format?: readonly PlotFormat[];
}

interface PlannedFile {
  readonly name: string;
  readonly make: () => string | Promise<Buffer>;
}

/** Draws a run into a folder. The notices are what its reader should know of the whole. */
export async function plotRun(
  results: Results,
  folder: string,
  options: PlotOptions = {},
): Promise<{ paths: string[]; notices: string[] }> {
  const { chapters, leftOut } = chaptersOf(results, options);
  const notices = noticesOf(results);
  if (chapters.length === 0 && notices.length === 0) {
    throw new InputError('no point of the run lies within --range and the other choices.');
  }
  if (leftOut > 0) {
    const share = `${chapters.length} of ${formatCount(chapters.length + leftOut)}`;
    notices.push(`Only ${share} sheets are drawn. Choose with --case and --mu, or add --all.`);
  }

  const drawings: { stem: string; svg: string }[] = [];
  const sections: Section[] = [];
  for (const { heading, stem, figures } of chapters) {
    const svgs: string[] = [];
    for (const [kind, figure] of figures()) {
      const svg = await toSvg(figure);
      svgs.push(svg);
      drawings.push({ stem: `${stem}_${kind}`, svg });
    }
    sections.push({ heading, svgs });
  }

  const offers: Record<PlotFormat, PlannedFile[]> = {
    svg: drawings.map(({ stem, svg }) => ({ name: `${stem}.svg`, make: (): string => svg })),
    png: drawings.map(({ stem, svg }) => ({
      name: `${stem}.png`,
      make: (): Promise<Buffer> => toPng(svg),
    })),
    html: [{ name: REPORT, make: (): string => reportOf(results, sections, notices) }],
  };
  const files = [...new Set(options.format ?? PLOT_FORMATS)].flatMap((format) => offers[format]);
  const paths = files.map(({ name }) => join(folder, name));
  for (const path of paths) await checkOutput(path, options);
  for (const [i, { make }] of files.entries()) await writeOutput(paths[i], await make());
  return { paths, notices };
}
