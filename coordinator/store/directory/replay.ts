/** Reads a journal back. It changes nothing, so it is safe beside a writer. */
import type { FileHandle } from 'node:fs/promises';

import type { Outcomes } from '../../../shared/work/outcomes.js';
import type { Recovered, UnfinishedBlock } from '../store.js';
import { readFrame, readFrames, type Extent } from './frames.js';
import { Ledger, type PartialSums } from './ledger.js';
import { records, unpackOutcomes, type JournalRecord } from './records.js';

export interface Replay {
  readonly ledger: Ledger;
  /** Where the last intact record ends. */
  readonly end: number;
  /** How many bytes belong to no intact record. */
  readonly damaged: number;
}

export async function replay(
  file: FileHandle,
  onOutcomes: (outcomes: Outcomes) => void,
): Promise<Replay> {
  const { size } = await file.stat();
  const ledger = new Ledger();
  let [end, damaged] = [0, size];
  for await (const { extent, payload } of readFrames(file, size)) {
    const record = records.decode(payload);
    ledger.enter(record, extent);
    if (record.outcomes) onOutcomes(unpackOutcomes(record.outcomes));
    end = extent.offset + extent.length;
    damaged -= extent.length;
  }
  return { ledger, end, damaged };
}

/** Replays a journal, and fetches the partial sums that still count. */
export async function recover(
  file: FileHandle,
  points: number,
  onOutcomes?: (outcomes: Outcomes) => void,
): Promise<Replay & { recovered: Recovered }> {
  const done = new Uint8Array(points);
  const replayed = await replay(file, (outcomes) => {
    for (const point of outcomes.points) done[point] = 1;
    onOutcomes?.(outcomes);
  });
  const unfinished = new Map<number, UnfinishedBlock>();
  for (const [block, sums] of replayed.ledger.unfinished) {
    unfinished.set(block, await fetchSums(file, sums));
  }
  return { ...replayed, recovered: { done, unfinished } };
}

async function fetchSums(file: FileHandle, sums: PartialSums): Promise<UnfinishedBlock> {
  const fetch = async (extent?: Extent): Promise<JournalRecord | undefined> => {
    const payload = extent && (await readFrame(file, extent));
    return payload && records.decode(payload);
  };
  const results = new Map<number, Uint8Array>();
  for (const [index, extent] of sums.results) {
    const result = (await fetch(extent))?.result;
    if (result) results.set(index, result.bytes);
  }
  return { snapshot: (await fetch(sums.snapshot))?.snapshot?.bytes, results };
}
