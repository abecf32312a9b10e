import { availableParallelism } from 'node:os';

import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Many tests wait for other processes, so no CPU needs to be kept free.
    maxWorkers: Math.min(availableParallelism(), 4),
    // Generous, so that a slow machine fails no test: none of them measures time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
