/** An HDF5 file that only grows, and its global heap, which holds all that varies in length. */
import { ascii, integer, join, superblock, type Bytes } from './messages.js';

/** The least that HDF5 allows. */
const COLLECTION_BYTES = 4096;
/** Of a collection, and of each object in it. */
const HEAD_BYTES = 16;

export interface HeapObject {
  /** It may be filled in later. */
  readonly content: Buffer;
  /** What stands for it in a dataset or an attribute. */
  readonly pointer: Bytes;
}

export class Hdf5File {
  private readonly chunks: Uint8Array[] = [superblock(0, 0)];
  private size = this.chunks[0].length;
  private collection = { address: 0, bytes: Buffer.alloc(0), used: 0, objects: 0 };

  /** Returns the address. The bytes are not copied. */
  append(bytes: Uint8Array): number {
    this.chunks.push(bytes);
    this.size += bytes.length;
    return this.size - bytes.length;
  }

  /** Room in the heap for `count` elements that take `size` bytes in all. */
  reserve(size: number, count = size): HeapObject {
    const needed = HEAD_BYTES + 8 * Math.ceil(size / 8);
    if (this.collection.used + needed + HEAD_BYTES > this.collection.bytes.length) {
      this.openCollection(Math.max(COLLECTION_BYTES, needed + 2 * HEAD_BYTES));
    }
    const { address, bytes, used } = this.collection;
    const index = ++this.collection.objects;
    const end = (this.collection.used += needed);
    bytes.writeUInt16LE(index, used);
    bytes.writeUInt32LE(size, used + 8);
    // The object with the index 0 is the free space.
    bytes.writeUInt32LE(bytes.length - end, end + 8);
    return {
      content: bytes.subarray(used + HEAD_BYTES, used + HEAD_BYTES + size),
      pointer: join(integer(count, 4), integer(address, 8), integer(index, 4)),
    };
  }

  /** Returns its pointer. */
  storeText(text: string): Bytes {
    const { content, pointer } = this.reserve(Buffer.byteLength(text));
    content.write(text);
    return pointer;
  }

  finish(root: number): Buffer {
    this.chunks[0] = superblock(root, this.size);
    return Buffer.concat(this.chunks, this.size);
  }

  private openCollection(size: number): void {
    const bytes = Buffer.alloc(size);
    bytes.set(join(ascii('GCOL'), integer(1, 4), integer(size, 8)));
    this.collection = { address: this.append(bytes), bytes, used: HEAD_BYTES, objects: 0 };
  }
}
