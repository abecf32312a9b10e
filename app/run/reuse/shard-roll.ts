import { formatShard, type Shard } from '../../../shared/work/shard.js';

/** The shards of a scan that a join has met, so that it can name the others. */
export class ShardRoll {
  size = 0;
  /** How many points were taken from them. */
  points = 0;
  /** By the count of shards, then by index: whether it is finished. */
  private readonly met = new Map<number, Map<number, boolean>>();

  enter({ index, count }: Shard, isFinished: boolean, points: number): void {
    const family = this.met.get(count) ?? new Map<number, boolean>();
    this.met.set(count, family.set(index, isFinished || family.get(index) === true));
    this.size++;
    this.points += points;
  }

  /** A sentence for those that are missing, and one for those that are unfinished. */
  describeGaps(): string[] {
    return [...this.met].flatMap(([count, family]) => {
      const all = Array.from({ length: count }, (_, at) => ({ index: at + 1, count }));
      const missing = all.filter(({ index }) => !family.has(index));
      const unfinished = all.filter(({ index }) => family.get(index) === false);
      return [...describe(missing, 'missing'), ...describe(unfinished, 'unfinished')];
    });
  }
}

function describe(shards: readonly Shard[], state: string): string[] {
  if (shards.length === 0) return [];
  const names = shards.map(formatShard).join(', ');
  const subject = shards.length === 1 ? `Shard ${names} is` : `Shards ${names} are`;
  return [`${subject} ${state}. What is lacking will be computed here.`];
}
