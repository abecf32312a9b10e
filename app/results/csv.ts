/** Rows as CSV. A number is the shortest text that reads back exactly, and null is an empty cell. */
import type { Row } from '../../shared/scan/row.js';

export const CSV_HEADER =
  'case,mu,r,q,method,lmax,N0_re,N0_im,N1_re,N1_im,N2_re,N2_im,N0_err,N1_err,N2_err,n_max,status,' +
  'route,mass_GeV,eB_GeV2,kpar2_GeV2,kperp2_GeV2\n';

const CHUNK_LENGTH = 256 * 1024;
const MOST_REMEMBERED = 10_000;

/** The lines below the header, many at a time. */
export function* csvChunks(rows: Iterable<Row>): Generator<string> {
  const name = remembering(textCell);
  const axis = remembering((value: number | null) => `${value ?? ''}`);
  let chunk = '';
  for (const row of rows) {
    chunk +=
      `${name(row.case)},${axis(row.mu)},${axis(row.r)},${axis(row.q)},${row.method},` +
      `${row.lmax ?? ''},${row.N0_re},${row.N0_im},${row.N1_re},${row.N1_im},` +
      `${row.N2_re},${row.N2_im},${row.N0_err},${row.N1_err},${row.N2_err},${row.n_max ?? ''},` +
      `${row.status},${row.route},${axis(row.mass_GeV)},${axis(row.eB_GeV2)},` +
      `${axis(row.kpar2_GeV2)},${axis(row.kperp2_GeV2)}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}

/**
 * An apostrophe keeps a spreadsheet from running the text as a formula, and the reader of point
 * files takes it off again. Quotes keep it from being split, or taken for a comment.
 */
export function textCell(text: string): string {
  const guarded = text.replace(/^(?='*[-=+@])/, "'");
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
