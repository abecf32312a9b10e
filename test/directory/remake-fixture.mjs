/**
 * Makes test/fixtures/format-N for today's format: one run that is finished, and one that broke off
 * with finished points, a snapshot and a result. Once a format has been released its runs must stay
 * as they are, because they stand for users' own.
 */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { computeScan } from '../../dist/app/index.js';
import { openDirectory } from '../../dist/coordinator/store/directory/directory.js';
import { FORMAT } from '../../dist/coordinator/store/directory/manifest.js';
import { planScan } from '../../dist/coordinator/plan/plan.js';
import { SnapshotIdentity } from '../../dist/coordinator/schedule/identity.js';
import { OpenBlock } from '../../dist/coordinator/schedule/open-block.js';
import { resolveScan } from '../../dist/app/observables/resolve.js';
import { encodeResult } from '../../dist/shared/work/codec.js';
import { compute } from '../../dist/worker/compute.js';

const SCAN = {
  r: [0.5, 1, 3],
  q: [0, 2],
  cases: [
    { name: 'quark', mass: '0.1 GeV', charge: '2/3', colours: 3, field: '10 mpi2' },
    { name: 'long', mu: 0.1, r: 12.3, q: 20 },
  ],
};

const root = fileURLToPath(new URL(`../fixtures/format-${FORMAT}`, import.meta.url));
rmSync(root, { recursive: true, force: true });
await computeScan(SCAN, { out: join(root, 'finished') });

const scan = resolveScan(SCAN);
const store = await openDirectory(join(root, 'broken-off'), scan);
const { blocks, points } = planScan(scan);
for (const [number, block] of blocks.entries()) {
  const open = new OpenBlock(number, block);
  const { merge } = open;
  const foldNext = () => merge.fold(compute(merge.task(merge.folded)));
  if (block.points().includes(points - 1)) {
    if (merge.tasks < 2) throw new Error('the last point must take two tasks: make it harder');
    foldNext();
    const [identity, snapshot] = [new SnapshotIdentity(block).at(merge), merge.snapshot()];
    await store.save({ type: 'snapshot', block: number, folded: 1, identity, snapshot });
    await store.save(open.entryFor(1, encodeResult(compute(merge.task(1)))));
  } else {
    while (merge.folded < merge.tasks) foldNext();
    await store.save(open.lastEntry());
  }
}
await store.close();
