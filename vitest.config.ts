import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/seed.ts'],
    // Generous, so that a slow machine fails no test: none of them measures time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
