/** Where the shards of a scan go by default, and the command that joins them. */
import { dirname, join, normalize } from 'node:path';

import { shellPath } from '../../../coordinator/store/directory/resume-command.js';
import type { Shard } from '../../../shared/work/shard.js';

const SUFFIX = '.shards';

interface Part {
  readonly directory: string;
  readonly shard?: Shard;
}

/** `directory` is where the whole of `source` would go. A shard that is given as SCAN is resumed. */
export async function placeShard(
  source: string,
  directory: string,
  { shard, out }: { readonly shard?: Shard; readonly out?: string },
): Promise<Part> {
  if (out !== undefined) return { directory, shard };
  if (directory === source) {
    const { readHead } = await import('../../../coordinator/store/directory/inspect.js');
    const held = (await readHead(source)).shard;
    if (held) return { directory, shard: shard ?? held };
  }
  if (!shard) return { directory };
  const folder = normalize(directory).replace(/[\\/]$/, '') + SUFFIX;
  return { directory: join(folder, `${shard.index}-of-${shard.count}`), shard };
}

export function joinCommand(shard: string): string {
  const [own, folder] = [shellPath(shard), dirname(shard)];
  if (!folder.endsWith(SUFFIX)) return `landau run ${own} --out DIR --reuse ${own} --reuse …`;
  const whole = folder.slice(0, -SUFFIX.length);
  return `landau run ${own} --out ${shellPath(whole)} --reuse ${shellPath(folder)}`;
}
