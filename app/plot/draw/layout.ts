/** Sets a figure from the top down: title, subtitle, legend, panels and notes. */
import type { Mark, Spec } from 'vega';
import { panelsOf, type Figure, type LegendEntry, type Panel } from '../figure/figure.js';
import { notesOnAxes } from '../figure/notes.js';
import { widthOf, wrap } from '../figure/text.js';
import { drawCurves } from './curves.js';
import { LABEL_SIZE, TITLE_SIZE, breadthOf, type Box } from './frame.js';
import { lineMark, markerMark } from './looks.js';
import { colourBarBreadth, drawMap } from './map.js';

export const FONT = 'DejaVu Sans';

const MARGIN = 12;
const PANEL_HEIGHT = 200;
/** By the number of columns. */
const PANEL_WIDTHS = [480, 370, 240];
const COLUMN_GAP = 18;
const ROW_GAP = 46;
const LETTER_HEIGHT = 24;
const KEY_WIDTH = 34;

/** The marks set so far, and where the next ones go. */
interface Page {
  readonly marks: Mark[];
  readonly boxes: Box[];
  readonly width: number;
  top: number;
}

export interface Layout {
  readonly spec: Spec;
  /** The frame of each panel. */
  readonly boxes: readonly Box[];
}

/** Several figures stand one below the other, and their panels are lettered throughout. */
export function layOut(figures: readonly Figure[]): Layout {
  const width = Math.max(...figures.map((figure) => measureColumns(figure).width));
  const page: Page = { marks: [], boxes: [], width, top: 0 };
  const hasLetters = figures.flatMap(panelsOf).length > 1;
  for (const figure of figures) setFigure(page, figure, hasLetters);

  const font = `${FONT}, Verdana, sans-serif`;
  const axis = {
    domain: false,
    tickColor: 'black',
    labelFont: font,
    labelFontSize: LABEL_SIZE,
    titleFont: font,
    titleFontSize: TITLE_SIZE,
    titleFontWeight: 'normal',
  } as const;
  const spec: Spec = {
    width,
    height: Math.ceil(page.top),
    autosize: 'none',
    background: 'white',
    config: { axis: { ...axis, aria: false }, mark: { aria: false }, text: { font } },
    marks: page.marks,
  };
  return { spec, boxes: page.boxes };
}

function setFigure(page: Page, figure: Figure, hasLetters: boolean): void {
  const { lefts, panelWidth } = measureColumns(figure);
  page.top += MARGIN;
  setParagraph(page, figure.title, 15);
  setParagraph(page, figure.subtitle, LABEL_SIZE);
  setLegend(page, figure.legend);
  for (let first = 0; first < figure.panels.length; first += figure.columns) {
    page.top += hasLetters ? LETTER_HEIGHT : MARGIN;
    figure.panels.slice(first, first + figure.columns).forEach((panel, column) => {
      const box = { x: lefts[column], y: page.top, width: panelWidth, height: PANEL_HEIGHT };
      if (panel) setPanel(page, panel, box, hasLetters);
    });
    page.top += PANEL_HEIGHT + ROW_GAP;
  }
  setParagraph(page, figure.notes?.concat(notesOnAxes(figure)).join(' ') ?? '', 11);
}

function setPanel(page: Page, panel: Panel, box: Box, hasLetter: boolean): void {
  const letter = String.fromCodePoint('a'.charCodeAt(0) + page.boxes.length);
  if (hasLetter) page.marks.push(textMark(`(${letter})`, box.x, box.y - 6, TITLE_SIZE));
  page.marks.push(...(panel.kind === 'map' ? drawMap(panel, box) : [drawCurves(panel, box)]));
  page.boxes.push(box);
}

function measureColumns({ panels, columns }: Figure): {
  lefts: number[];
  panelWidth: number;
  width: number;
} {
  const rightOf = (panel: Panel): number => (panel.kind === 'map' ? colourBarBreadth(panel) : 0);
  const hasMaps = panels.some((panel) => panel?.kind === 'map');
  const panelWidth = PANEL_WIDTHS[columns - 1] * (hasMaps ? 0.8 : 1);
  const lefts: number[] = [];
  let x = MARGIN / 2;
  for (let column = 0; column < columns; column++) {
    const stacked = panels.flatMap((panel, i) => (panel && i % columns === column ? [panel] : []));
    x += Math.max(0, ...stacked.map((panel) => breadthOf(panel.y)));
    lefts.push(x);
    x += panelWidth + Math.max(0, ...stacked.map(rightOf)) + COLUMN_GAP;
  }
  return { lefts, panelWidth, width: Math.ceil(x + MARGIN) };
}

function setParagraph(page: Page, text: string, size: number): void {
  for (const line of wrap(text, (page.width - 2 * MARGIN) / size)) {
    page.marks.push(textMark(line, MARGIN, page.top + size, size));
    page.top += 1.6 * size;
  }
}

function setLegend(page: Page, entries: readonly LegendEntry[]): void {
  if (entries.length === 0) return;
  let x = MARGIN;
  for (const entry of entries) {
    const lines = wrap(entry.label, (page.width - 2 * MARGIN - KEY_WIDTH - 6) / LABEL_SIZE);
    const width = KEY_WIDTH + 6 + widthOf(entry.label) * LABEL_SIZE;
    if (x > MARGIN && x + width > page.width - MARGIN) {
      x = MARGIN;
      page.top += 1.6 * LABEL_SIZE;
    }
    const y = page.top + LABEL_SIZE;
    const key = [x, x + KEY_WIDTH].map((end) => [end, y] as const);
    const hasMarker = entry.stroke === 'markers' || entry.stroke === 'marked';
    page.marks.push(
      ...(entry.stroke === 'markers' ? [] : [lineMark([key], entry)]),
      ...(hasMarker ? [markerMark([[x + KEY_WIDTH / 2, y]], entry)] : []),
      ...lines.map((line, i) =>
        textMark(line, x + KEY_WIDTH + 6, y + (1 / 3 + 1.6 * i) * LABEL_SIZE, LABEL_SIZE),
      ),
    );
    page.top += 1.6 * LABEL_SIZE * Math.max(0, lines.length - 1);
    x += width + 14;
  }
  page.top += 2 * LABEL_SIZE;
}

function textMark(text: string, x: number, y: number, size: number): Mark {
  const position = { x: { value: x }, y: { value: y } };
  return {
    type: 'text',
    encode: { enter: { ...position, text: { value: text }, fontSize: { value: size } } },
  };
}
