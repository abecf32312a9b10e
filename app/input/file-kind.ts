/** Tells a scan file from a point file. */
import { extname } from 'node:path';
import { InputError } from '../../shared/text/errors.js';
import { bestReading, findHeader, firstLines, looksLikeData } from './header.js';
import { COMMENT } from './records.js';
import { couldBeRow } from './skipped.js';
import type { Text } from './text-file.js';

const SCAN_ENDINGS = ['.yaml', '.yml', '.json'];
const TABLE_ENDINGS = ['.csv', '.tsv'];
/** The start of a line of YAML or JSON: a key and its colon, or a brace. */
const KEY_LINE = /^\s*(?:- +)?(?:\{|["']?[\p{L}<][^\s,;|:"']*(?: \w+)?["']?\s*:)/u;

/** By the ending, or else by the content. It refuses a file that is neither. */
export function isPointFile(path: string, text: Text): boolean {
  const ending = extname(path).toLowerCase();
  if (SCAN_ENDINGS.includes(ending)) return false;
  const start = firstLines(text);
  if (findHeader(start) || hasKeys(start)) return !isScanText(text);
  const lines = start.filter(hasContent);
  const isTabular = (line: string): boolean =>
    looksLikeData(line, 'points') || bestReading(line, 0).columns.length > 1;
  if (TABLE_ENDINGS.includes(ending) || lines.some(isTabular)) return true;
  // The keys of a scan may follow a long comment.
  if (lines.length === 0) return false;
  throw new InputError(
    'this is neither a scan file nor a point file. A scan file has lines such as "mu: 1.75", ' +
      'and a point file a header such as "mu,r,q".',
  );
}

/** Either kind may have a title or a comment that reads like the other, so the next line decides. */
export function isScanText(text: Text): boolean {
  const start = firstLines(text);
  const header = findHeader(start);
  if (!header) return hasKeys(start);
  const next = start.slice(header.line).find(hasContent);
  if (next === undefined) return header.isComment && hasKeys(start);
  return KEY_LINE.test(next) && !couldBeRow(next, header);
}

function hasKeys(lines: readonly string[]): boolean {
  return lines.some((line) => KEY_LINE.test(line));
}

function hasContent(line: string): boolean {
  return /[\w{]/.test(line) && !COMMENT.test(line);
}
