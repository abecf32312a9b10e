/**
 * Mathematical type in labels. Italics and subscripts are marked with control
 * characters, which no case name can hold, so a name is never taken for markup.
 */
const ITALIC = '\u0011';
const SUB = '\u0012';
const END = '\u0014';
const MARKS = /\p{Cc}/gu;

/** In the size of the font around it. */
export const SUBSCRIPT = { size: 0.75, drop: 0.22 } as const;

const SVG_OF_MARK: Readonly<Record<string, string>> = {
  [ITALIC]: '<tspan font-style="italic">',
  [SUB]: `<tspan baseline-shift="${-100 * SUBSCRIPT.drop}%" font-size="${100 * SUBSCRIPT.size}%">`,
  [END]: '</tspan>',
};

export const italic = (text: string): string => ITALIC + text + END;
export const sub = (text: string): string => SUB + text + END;

/** In letters of their own, since an exponent would be misread where a viewer did not raise it. */
export function sup(exponent: number): string {
  return String(exponent).replace(/./g, (sign) =>
    sign === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(sign)],
  );
}

export function marksToSvg(svg: string): string {
  return svg.replace(MARKS, (mark) => SVG_OF_MARK[mark] ?? '');
}

export interface Span {
  readonly text: string;
  readonly isItalic: boolean;
  readonly isSubscript: boolean;
}

/** The stretches of a text that have one type each. Marks do not nest. */
export function spansOf(text: string): Span[] {
  return text.split(/(?=\p{Cc})/u).map((piece) => ({
    text: withoutMarks(piece),
    isItalic: piece.startsWith(ITALIC),
    isSubscript: piece.startsWith(SUB),
  }));
}

export function withoutMarks(text: string): string {
  return text.replace(MARKS, '');
}

/** A generous estimate of a text's width in DejaVu Sans, in units of the font size. */
export function widthOf(text: string): number {
  let width = 0;
  for (const letter of withoutMarks(text)) {
    if (/[\s.,:;()|/'⁻⁰¹²³⁴-⁹fijlrt-]/.test(letter)) width += 0.39;
    else if (/[mwMW@%\u2e80-\u{10ffff}]/u.test(letter)) width += 1;
    else width += /[A-Z=<>+−×&#]/.test(letter) ? 0.8 : 0.64;
  }
  return width;
}

/** Lines no wider than `width` font sizes. A word too long for a line is cut. */
export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').flatMap((long) => cut(long, width))) {
    const last = lines.at(-1);
    if (last === undefined || widthOf(`${last} ${word}`) > width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.filter((line) => line !== '');
}

function cut(word: string, width: number): string[] {
  const pieces = [''];
  for (const letter of word) {
    if (widthOf(pieces[pieces.length - 1] + letter) > width) pieces.push('');
    pieces[pieces.length - 1] += letter;
  }
  return pieces;
}

/** An axis's title: `B (G)`. */
export function withUnit(symbol: string, unit: string): string {
  return `${symbol}\u00a0(${unit})`;
}

/** The title of an axis whose labels are in units of a power of ten: `B (10¹² G)`, `N [10⁻³]`. */
export function withFactor(title: string, exponent: number): string {
  const [symbol, unit] = title.split('\u00a0(') as [string, string?];
  const factor = powerOfTen(exponent);
  return unit ? `${symbol}\u00a0(${factor} ${unit}` : `${title}\u2002[${factor}]`;
}

export function powerOfTen(exponent: number): string {
  return `10${sup(exponent)}`;
}

/** A number as a journal prints it: 0.25, −1200, 1.5×10⁻⁷. */
export function typeset(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size === 0 || (size >= 1e-3 && size < 1e5)) return withMinus(rounded);
  const [mantissa, exponent] = rounded.toExponential().split('e').map(Number);
  if (Math.abs(mantissa) === 1) return (mantissa < 0 ? '−' : '') + powerOfTen(exponent);
  return `${withMinus(mantissa)}×${powerOfTen(exponent)}`;
}

/** The fewest digits, from four up, that tell the values apart. */
export function digitsToTellApart(values: readonly number[]): number {
  const count = new Set(values).size;
  for (let digits = 4; digits < 17; digits++) {
    if (new Set(values.map((value) => value.toPrecision(digits))).size === count) return digits;
  }
  return 17;
}

export function withMinus(value: number | string): string {
  return String(value).replace('-', '−');
}

/** `symbol = value`, which `wrap` keeps on one line. */
export function equation(symbol: string, value: string): string {
  return `${symbol} = ${value}`.replaceAll(' ', '\u00a0');
}
