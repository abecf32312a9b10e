import { PLAN_VERSION } from '../../plan/block.js';
import type { Extent } from './frames.js';
import type { JournalRecord } from './records.js';

export interface PartialSums {
  snapshot?: Extent;
  readonly results: Map<number, Extent>;
}

/** Knows which records of a journal still count, and where they lie. The rest is waste. */
export class Ledger {
  /** The fingerprint of the scan, once its record has been seen. */
  fingerprint?: string;
  /** The length of all the records that count. */
  bytes = 0;
  readonly unfinished = new Map<number, PartialSums>();
  private readonly kept = new Set<Extent>();

  /** Takes the records in the order of the file. */
  enter(record: JournalRecord, extent: Extent): void {
    if (record.fingerprint) this.fingerprint = record.fingerprint;
    if (record.fingerprint || record.outcomes) this.keep(extent);
    if (record.planVersion !== PLAN_VERSION) return;

    const { block, result, snapshot, outcomes } = record;
    const sums: PartialSums = this.unfinished.get(block) ?? { results: new Map() };
    if (outcomes) {
      this.dropFolded(sums, Infinity);
      this.unfinished.delete(block);
    } else if (snapshot) {
      this.dropFolded(sums, snapshot.folded);
      sums.snapshot = this.keep(extent);
      this.unfinished.set(block, sums);
    } else if (result) {
      this.drop(sums.results.get(result.index));
      sums.results.set(result.index, this.keep(extent));
      this.unfinished.set(block, sums);
    }
  }

  /** In the order of the file. */
  extents(): Iterable<Extent> {
    return this.kept;
  }

  /** Follows the records into a file that holds nothing else. */
  closeGaps(): void {
    let offset = 0;
    for (const extent of this.kept) {
      extent.offset = offset;
      offset += extent.length;
    }
  }

  private dropFolded(sums: PartialSums, folded: number): void {
    this.drop(sums.snapshot);
    for (const [index, extent] of sums.results) {
      if (index >= folded) continue;
      this.drop(extent);
      sums.results.delete(index);
    }
  }

  private keep(extent: Extent): Extent {
    this.kept.add(extent);
    this.bytes += extent.length;
    return extent;
  }

  private drop(extent: Extent | undefined): void {
    if (extent && this.kept.delete(extent)) this.bytes -= extent.length;
  }
}
