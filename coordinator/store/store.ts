import type { Outcomes } from '../../shared/work/outcomes.js';

/**
 * Where a run keeps its work: a run directory, or memory. A save resolves once it is durable, and
 * rejects with a LandauError if it cannot be. Saves become durable in the order of their calls.
 */
export interface Store {
  readonly recovered: Recovered;
  /** An encoded Result, as its worker sent it. */
  saveResult(block: number, index: number, result: Uint8Array): Promise<void>;
  /** Replaces the block's earlier snapshot and its results below `folded`. */
  saveSnapshot(block: number, folded: number, snapshot: Uint8Array): Promise<void>;
  /** Replaces all else that is kept of the block. */
  saveOutcomes(block: number, outcomes: Outcomes): Promise<void>;
}

/** What a store held when it was opened. */
export interface Recovered {
  /** 1 for each finished point. A block is finished when all its points are. */
  readonly done: Uint8Array;
  /** By block. Only work of today's PLAN_VERSION is here. */
  readonly unfinished: ReadonlyMap<number, UnfinishedBlock>;
}

export interface UnfinishedBlock {
  readonly snapshot?: Uint8Array;
  /** Encoded Results that the snapshot does not hold, by index. There may be gaps. */
  readonly results: ReadonlyMap<number, Uint8Array>;
}
