import { View, parse } from 'vega';
import { SIGNATURE } from '../../results/signature.js';
import type { Figure } from '../figure.js';
import { marksToSvg } from '../text.js';
import { layOut } from './layout.js';

/** The figures as one `<svg>` element, fit for a file or a page. */
export async function toSvg(...figures: Figure[]): Promise<string> {
  const view = new View(parse(layOut(figures)), { renderer: 'none' });
  try {
    return (
      marksToSvg(await view.toSVG())
        .replace('>', `><!-- ${SIGNATURE} -->`)
        // A case name may hold the two characters that XML forbids.
        .replace(/[\ufffe\uffff]/g, '\ufffd')
    );
  } finally {
    view.finalize();
  }
}
