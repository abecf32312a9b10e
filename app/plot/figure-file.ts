/** The `--plot` of a command that has figures but no run directory. */
import { extname } from 'node:path';

import { InputError } from '../../shared/text/errors.js';
import { checkOutput, writeOutput } from '../results/write.js';
import { draw } from './draw/svg.js';
import type { Figure } from './figure/figure.js';
import { PLOT_FORMATS } from './files/formats.js';
import { figureElement, pageOf } from './files/page.js';
import { encodePicture } from './files/picture.js';

/** Writes the figures one below the other. */
export type FigureFile = (title: string, figures: readonly Figure[]) => Promise<void>;

/** Checks the path at once, so that no work is done for a file that cannot be written. */
export async function openFigureFile(path: string): Promise<FigureFile> {
  const format = PLOT_FORMATS.find((known) => extname(path).toLowerCase() === `.${known}`);
  if (!format) {
    throw new InputError(
      `--plot needs a file that ends in .pdf, .svg, .png or .html, not ${path}.`,
    );
  }
  await checkOutput(path);
  return async (title, figures) => {
    const drawing = await draw(figures);
    const content =
      format === 'html'
        ? pageOf(title, figureElement(drawing.svg, figures))
        : await encodePicture(drawing, format);
    await writeOutput(path, content);
  };
}
