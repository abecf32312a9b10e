/** Paints a drawing's scene with PDFKit: lines as vectors, and text in embedded fonts. */
import { buffer } from 'node:stream/consumers';

import { openSync } from 'fontkit';
import PDFDocument from 'pdfkit';

import { SIGNATURE } from '../../results/signature.js';
import type { Drawing, SceneItem, SceneMark } from '../draw/svg.js';
import { SUBSCRIPT, spansOf, type Span } from '../figure/text.js';
import { FONT_FILES } from './fonts.js';

type Pdf = PDFKit.PDFDocument;

/** Two columns of panels then take the 7 inches of a journal's page, with labels of 6.5 points. */
const POINTS_PER_PIXEL = 0.54;
/** Where Vega puts a text from its anchor, in its own width and in font sizes. */
const ALIGNMENTS = { left: 0, center: -0.5, right: -1 };
const BASELINES = { alphabetic: 0, top: 0.79, middle: 0.3, bottom: -0.21 };

/** Read once, since that takes longer than a figure. PDFKit's types know only of paths. */
const FONTS = Object.fromEntries(
  Object.entries(FONT_FILES).map(([name, path]) => [name, openSync(path) as unknown as string]),
);

export function toPdf({ scene, width, height }: Drawing): Promise<Buffer> {
  const size = [width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL];
  const pdf = new PDFDocument({ size, font: FONTS.upright, info: { Creator: SIGNATURE } });
  // The information comes last in the file, and the signature must stand near its start.
  pdf.ref({ Creator: new String(SIGNATURE) }).end(undefined);
  for (const [name, font] of Object.entries(FONTS)) pdf.registerFont(name, font);
  paintMark(pdf.scale(POINTS_PER_PIXEL), scene);
  pdf.end();
  return buffer(pdf);
}

function paintMark(pdf: Pdf, { marktype, items, clip }: SceneMark): void {
  for (const item of items) {
    const { x = 0, y = 0, x2 = x, y2 = y, width = 0, height = 0 } = item;
    pdf.save().translate(x, y);
    if (clip) pdf.rect(0, 0, width, height).clip();
    if (marktype === 'group') for (const mark of item.items ?? []) paintMark(pdf, mark);
    else if (marktype === 'text') paintText(pdf, item);
    else if (marktype === 'rect') paintShape(pdf, `M0,0H${width}V${height}H0Z`, item);
    else paintShape(pdf, item.path ?? `M0,0L${x2 - x},${y2 - y}`, item);
    pdf.restore();
  }
}

function paintShape(pdf: Pdf, path: string, item: SceneItem): void {
  const { fill, stroke, strokeWidth = 1, strokeCap = 'butt', strokeJoin = 'miter' } = item;
  if (fill) pdf.fillColor(colourOf(fill));
  if (stroke)
    pdf
      .strokeColor(colourOf(stroke))
      .lineWidth(strokeWidth)
      .lineCap(strokeCap)
      .lineJoin(strokeJoin);
  // PDFKit takes a whole pattern, which its types do not know.
  if (item.strokeDash) pdf.dash(item.strokeDash as unknown as number, {});
  pdf.path(path);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

/** PDFKit reads names and hexadecimals, but not `rgb(…)`. */
function colourOf(css: string): PDFKit.Mixins.ColorValue {
  const parts = /^rgb\((\d+), (\d+), (\d+)\)$/.exec(css);
  return parts ? [Number(parts[1]), Number(parts[2]), Number(parts[3])] : css;
}

function paintText(pdf: Pdf, item: SceneItem): void {
  const { text = '', fontSize = 0, angle = 0, align = 'left', baseline = 'alphabetic' } = item;
  const setFont = ({ isItalic, isSubscript }: Span): Pdf =>
    pdf.font(isItalic ? 'italic' : 'upright', fontSize * (isSubscript ? SUBSCRIPT.size : 1));
  const spans = spansOf(text);
  const widths = spans.map((span) => setFont(span).widthOfString(span.text));
  let x = ALIGNMENTS[align] * widths.reduce((sum, width) => sum + width, 0);
  pdf.rotate(angle).fillColor('black');
  spans.forEach((span, i) => {
    const y = fontSize * (BASELINES[baseline] + (span.isSubscript ? SUBSCRIPT.drop : 0));
    setFont(span).text(span.text, x, y, { baseline: 'alphabetic', lineBreak: false });
    x += widths[i];
  });
}
