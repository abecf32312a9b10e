import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { crc32 } from 'node:zlib';
import { renderAsync } from '@resvg/resvg-js';
import { SIGNATURE } from '../../results/signature.js';
import { FONT } from '../draw/layout.js';
import { FONT_FILES } from './fonts.js';

/** Some 300 dots an inch at the width of a journal's page. */
const ZOOM = 2;
/** The magic number and the IHDR chunk, which must come first. */
const HEADER_BYTES = 33;

const OTHER_SCRIPT = /[^\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Common}]/u;

// An image's pixels are freed only when it is collected, and V8 is not told how large they are.
setFlagsFromString('--expose-gc');
const collectEarlierImages = runInNewContext('gc') as () => void;

export async function toPng(svg: string): Promise<Buffer> {
  collectEarlierImages();
  const image = await renderAsync(svg, {
    font: {
      fontFiles: Object.values(FONT_FILES),
      defaultFontFamily: FONT,
      loadSystemFonts: OTHER_SCRIPT.test(svg),
    },
    fitTo: { mode: 'zoom', value: ZOOM },
    logLevel: 'off',
  });
  const png = image.asPng();
  return Buffer.concat([
    png.subarray(0, HEADER_BYTES),
    softwareChunk(),
    png.subarray(HEADER_BYTES),
  ]);
}

function softwareChunk(): Buffer {
  const text = `Software\0${SIGNATURE}`;
  const chunk = Buffer.alloc(text.length + 12);
  chunk.writeUInt32BE(text.length);
  chunk.write(`tEXt${text}`, 4, 'latin1');
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}
