import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** An empty directory that lasts as long as the test. */
export function scratch(): string {
  const directory = mkdtempSync(join(tmpdir(), 'landau-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}
