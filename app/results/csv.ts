/** Rows as CSV. A number is the shortest text that reads back exactly, and null is an empty cell. */
import type { Row } from '../../shared/scan/row.js';
import { guardName } from '../../shared/scan/spreadsheet.js';

export const CSV_HEADER =
  'case,mu,r,q,method,lmax,N0_re,N0_im,N1_re,N1_im,N2_re,N2_im,N0_err,N1_err,N2_err,n_max,status,' +
  'route,mass_GeV,eB_GeV2,kpar2_GeV2,kperp2_GeV2,charge,colours\n';

const CHUNK_LENGTH = 64 * 1024;
const MOST_REMEMBERED = 10_000;

/** The lines below the header in UTF-8, many at a time. */
export function* csvChunks(rows: Iterable<Row>): Generator<Buffer> {
  // Only names need encoding. A chunk has one character for each byte, and so is merely copied.
  const name = remembering((text: string) => Buffer.from(textCell(text)).toString('latin1'));
  const axis = remembering((value: number | null) => `${value ?? ''}`);
  let chunk = '';
  for (const row of rows) {
    chunk +=
      `${name(row.case)},${axis(row.mu)},${axis(row.r)},${axis(row.q)},${row.method},` +
      `${row.lmax ?? ''},${valueCells(row)},${row.n_max ?? ''},` +
      `${row.status},${row.route},${axis(row.mass_GeV)},${axis(row.eB_GeV2)},` +
      `${axis(row.kpar2_GeV2)},${axis(row.kperp2_GeV2)},${axis(row.charge)},${row.colours ?? ''}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield Buffer.from(chunk, 'latin1');
    chunk = '';
  }
  if (chunk !== '') yield Buffer.from(chunk, 'latin1');
}

/** JSON prints the same digits as `join` in half the time, but has no Infinity. */
function valueCells(row: Row): string {
  const { N0_re, N0_im, N1_re, N1_im, N2_re, N2_im, N0_err, N1_err, N2_err } = row;
  const values = [N0_re, N0_im, N1_re, N1_im, N2_re, N2_im, N0_err, N1_err, N2_err];
  return values.every(Number.isFinite) ? JSON.stringify(values).slice(1, -1) : values.join();
}

/** Quotes keep the text from being split, or taken for a comment. */
export function textCell(text: string): string {
  const guarded = guardName(text);
  return /^[\p{L}\p{N}_.+-]*$/u.test(guarded) ? guarded : `"${guarded.replaceAll('"', '""')}"`;
}

/** Printing a double is most of a row's cost, and a grid repeats its coordinates. */
function remembering<T>(format: (value: T) => string): (value: T) => string {
  const known = new Map<T, string>();
  return (value) => {
    let text = known.get(value);
    if (text === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      known.set(value, (text = format(value)));
    }
    return text;
  };
}
