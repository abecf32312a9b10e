/** The `--plot` of a command that has figures but no run directory. */
import { extname } from 'node:path';

import { InputError } from '../../shared/text/errors.js';
import { checkOutput, writeOutput } from '../results/write.js';
import { toPng } from './draw/png.js';
import { toSvg } from './draw/svg.js';
import type { Figure } from './figure.js';
import { PLOT_FORMATS } from './formats.js';
import { pageOf } from './page.js';

/** Writes the figures one below the other. */
export type FigureFile = (title: string, figures: readonly Figure[]) => Promise<void>;

/** Checks the path at once, so that no work is done for a file that cannot be written. */
export async function openFigureFile(path: string): Promise<FigureFile> {
  const format = PLOT_FORMATS.find((known) => extname(path).toLowerCase() === `.${known}`);
  if (!format)
    throw new InputError(`--plot needs a file that ends in .svg, .png or .html, not ${path}.`);
  await checkOutput(path);
  return async (title, figures) => {
    const svg = await toSvg(...figures);
    if (format === 'html') return writeOutput(path, pageOf(title, `<figure>${svg}</figure>`));
    return writeOutput(path, format === 'png' ? await toPng(svg) : svg);
  };
}
