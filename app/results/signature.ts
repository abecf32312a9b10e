import { open } from 'node:fs/promises';

/** Stands near the start of every figure, report and export. Later releases look for it too. */
export const SIGNATURE = 'Written by landau-grid';

/** HDF5 keeps its first strings in a heap that follows the root group. */
const HEAD_BYTES = 4096;

/** Whether a file is earlier output, which may be replaced unasked. */
export async function isSigned(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { buffer } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
    // A drawing program keeps the signature of an SVG that it has edited, but adds a prolog.
    return buffer.includes(SIGNATURE) && !buffer.toString('latin1').startsWith('<?xml');
  } finally {
    await file.close();
  }
}
