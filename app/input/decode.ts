import { isUtf8 } from 'node:buffer';
import { InputError } from '../../shared/text/errors.js';

/** No-break space, °, ² and µ: the same bytes in Latin-1 and the western Windows code pages. */
const SAFE_LEGACY = '\u00a0°²µ';
/** It comes along when an example is copied from Markdown. */
const CODE_FENCE = /^```\w*$/gm;

/** The text of a file in any usual encoding, with no byte-order mark and with `\n` for line ends. */
export function decodeText(bytes: Buffer): string {
  const text = decode(bytes);
  if (text.includes('\0')) {
    throw new InputError(
      'this is not a text file. Unpack it, or save a spreadsheet as CSV in UTF-8.',
    );
  }
  // Joining files leaves marks in the middle, and DOS tools end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body
    .replaceAll('\ufeff', '')
    .replace(/\r\r?\n|\r/g, '\n')
    .replace(CODE_FENCE, '');
}

function decode(bytes: Buffer): string {
  const start = bytes.subarray(0, 4).toString('hex');
  if (start === 'fffe0000') return decodeUtf32(bytes, (at) => bytes.readUInt32LE(at));
  if (start === '0000feff') return decodeUtf32(bytes, (at) => bytes.readUInt32BE(at));
  const utf16 = detectUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return isUtf8(bytes) || start.startsWith('efbbbf') ? bytes.toString('utf8') : decodeLegacy(bytes);
}

/** With no mark, UTF-16 shows in the zero byte that goes with each ASCII character. */
function detectUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  for (const [index, byte] of sample.entries()) if (byte === 0) zeros[index % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Buffer, codeAt: (offset: number) => number): string {
  const characters = Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = codeAt(4 * index);
    return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
  });
  return characters.join('');
}

/**
 * Nothing says which code page it is, so its letters become U+FFFD. That is harmless in a comment
 * or an unknown column, and is refused with its line in a name or a value.
 */
function decodeLegacy(bytes: Buffer): string {
  // A binary file is refused anyway, and replacing in a large one is slow.
  if (bytes.includes(0)) return '\0';
  return bytes.toString('latin1').replace(new RegExp(`[^\0-\x7f${SAFE_LEGACY}]`, 'g'), '\ufffd');
}
