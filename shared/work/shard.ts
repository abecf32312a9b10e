import { InputError } from '../text/errors.js';
import { quote } from '../text/suggest.js';

/** One of `count` parts of a scan, which separate jobs compute. `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

const MAX_SHARDS = 100_000;

export function parseShard(text: string): Shard {
  const [index, count] = /^\s*(\d+)\/(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InputError(
    `--shard takes I/N, as in 3/8, with I from 1 to N and N up to ${MAX_SHARDS}, not ${quote(text)}.`,
  );
}

export function formatShard({ index, count }: Shard): string {
  return `${index}/${count}`;
}
