import { SIGNATURE } from '../../results/signature.js';
import type { Drawing } from '../draw/svg.js';
import type { PlotFormat } from './formats.js';

/** The content of a picture's file. The libraries for PNG and PDF are loaded only when needed. */
export async function encodePicture(
  drawing: Drawing,
  format: Exclude<PlotFormat, 'html'>,
): Promise<string | Buffer> {
  switch (format) {
    case 'svg':
      return drawing.svg.replace('>', `><!-- ${SIGNATURE} -->`);
    case 'png':
      return (await import('./png.js')).toPng(drawing.svg);
    case 'pdf':
      return (await import('./pdf.js')).toPdf(drawing);
  }
}
