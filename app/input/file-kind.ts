/** Tells a scan file from a point file. */
import { extname } from 'node:path';
import { InputError } from '../../shared/text/errors.js';
import { bestReading, findHeader, firstLines, looksLikeData } from './header.js';
import { COMMENT } from './records.js';
import { couldBeRow } from './skipped.js';
import type { Text } from './text-file.js';

const SCAN_ENDINGS = ['.yaml', '.yml', '.json'];
const TABLE_ENDINGS = ['.csv', '.tsv'];
const LIST_ITEM = /^\s*- /;
/** The start of a line of YAML or JSON: a key and its colon, or a brace. */
const KEY_LINE = /^\s*(?:- +|\/\*.*?\*\/ *)?(?:\{|["']?[\p{L}<][^\s,;|:"']*(?: \w+)?["']?\s*:)/u;

/** By the ending, or else by the content. It refuses a file that is neither. */
export function isPointFile(path: string, text: Text): boolean {
  const ending = extname(path).toLowerCase();
  if (SCAN_ENDINGS.includes(ending)) return false;
  const start = firstLines(text);
  if (findHeader(start) || start.some((line) => KEY_LINE.test(line))) return !isScanText(text);
  const lines = start.filter(hasContent);
  const isTabular = (line: string): boolean => looksLikeData(line, 'points') || namesColumns(line);
  if (TABLE_ENDINGS.includes(ending) || lines.some(isTabular)) return true;
  // The keys of a scan may follow a long comment.
  if (lines.length === 0) return false;
  throw new InputError(
    'this is neither a scan file nor a point file. A scan file has lines such as "mu: 1.75", ' +
      'and a point file a header such as "mu,r,q".',
  );
}

/** Either kind may have titles and comments that read like the other, so the last lines decide. */
export function isScanText(text: Text): boolean {
  const start = firstLines(text);
  const header = findHeader(start);
  const lastKey = start.findLastIndex(
    (line) => KEY_LINE.test(line) && !(header && couldBeRow(line, header)),
  );
  if (lastKey < 0) return false;
  const rest = start.slice(lastKey + 1);
  if (header && header.line > lastKey + 1) {
    const rows = start.slice(header.line).filter(hasContent);
    return header.isComment && rows.every((line) => LIST_ITEM.test(line));
  }
  return header !== undefined || !rest.some((line) => hasContent(line) && namesColumns(line));
}

function namesColumns(line: string): boolean {
  return /\p{L}.*[\s,;|].*\p{L}/u.test(line) && bestReading(line, 0).columns.length > 1;
}

function hasContent(line: string): boolean {
  return /[\w{]/.test(line) && !COMMENT.test(line);
}
