import { emptyTable, enterOutcomes, type OutcomeTable } from './outcome-table.js';
import type { Store } from './store.js';

export interface MemoryStore extends Store {
  readonly table: OutcomeTable;
}

/** For work that will never be resumed. It keeps the finished points and nothing else. */
export function memoryStore(points: number): MemoryStore {
  const table = emptyTable(points);
  return {
    table,
    recovered: { done: new Uint8Array(points), unfinished: new Map() },
    saveResult: () => Promise.resolve(),
    saveSnapshot: () => Promise.resolve(),
    saveOutcomes(_, outcomes): Promise<void> {
      enterOutcomes(table, outcomes);
      return Promise.resolve();
    },
  };
}
