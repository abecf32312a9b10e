import type { Results } from '../results.js';
import { provenanceOf, quantitiesOf } from './description.js';

const CHUNK_LENGTH = 64 * 1024;

/** One JSON document, in pieces, because a large run exceeds the longest string. */
export function* jsonChunks(results: Results): Generator<string> {
  const head = { ...provenanceOf(results), columns: quantitiesOf(results) };
  yield `${JSON.stringify(head, null, 2).slice(0, -'\n}'.length)},\n  "grids": `;
  yield* listChunks(results.scan.grids);
  yield ',\n  "rows": ';
  yield* listChunks(results.rows());
  yield '\n}\n';
}

/** One item a line. */
function* listChunks(items: Iterable<object>): Generator<string> {
  let chunk = '[';
  let separator = '';
  for (const item of items) {
    chunk += `${separator}\n    ${JSON.stringify(item)}`;
    separator = ',';
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}\n  ]`;
}
