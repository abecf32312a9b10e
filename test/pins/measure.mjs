/** Makes the content of proto/landau/v1/pins.json from the built plan and kernels. */
import { planScan } from '../../dist/coordinator/plan/plan.js';
import { encodeTask } from '../../dist/shared/work/codec.js';
import { digestOf } from '../../dist/shared/work/pins.js';
import { ROUTES } from '../../dist/shared/work/routes.js';
import { perform } from '../../dist/worker/perform.js';
import { readResult } from '../../dist/coordinator/schedule/open-block.js';
import { LONG, SMALL, WIDE } from './probes.mjs';

export function measurePins() {
  const probes = {};
  const proofs = new Map();
  for (const [name, points] of Object.entries({ ...SMALL, ...WIDE })) {
    const blocks = planScan(points).blocks.map(solve);
    probes[name] = digestOf(...blocks.map(({ digest }) => digest));
    if (name in SMALL) for (const block of blocks) addProofs(proofs, block);
  }
  for (const [name, points] of Object.entries(LONG)) {
    probes[name] = digestOf(...planScan(points).blocks.flatMap(outline));
  }
  return { probes, proofs: [...proofs.values()] };
}

function solve(block) {
  const merge = block.merge();
  const tasks = [];
  const snapshots = [];
  while (merge.folded < merge.tasks) {
    const task = merge.task(merge.folded);
    const encoded = Buffer.from(encodeTask(task));
    const { result } = perform(encoded);
    tasks.push({ kind: task.kind, encoded, result: digestOf(result) });
    merge.fold(readResult(task, result));
    snapshots.push(digestOf(merge.snapshot()));
  }
  const outcomes = merge.outcomes();
  const columns = Object.keys(outcomes).flatMap((name) => outcomes[name] ?? []);
  const work = tasks.flatMap(({ encoded, result }) => [encoded, result]);
  return { tasks, outcomes, digest: digestOf(...work, ...snapshots, ...columns) };
}

/** Keeps the first task of each kind on each route. */
function addProofs(proofs, { tasks, outcomes }) {
  const routes = [...new Set(outcomes.route)].map((route) => ROUTES[route]).join(', ');
  for (const { kind, encoded, result } of tasks) {
    const name = `${routes}: ${kind}`;
    if (!proofs.has(name)) proofs.set(name, { name, task: encoded.toString('base64'), result });
  }
}

/** A block's points, the number of its tasks, and three of those. */
function outline(block) {
  const merge = block.merge();
  const some = [0, merge.tasks >> 1, merge.tasks - 1].map((index) => encodeTask(merge.task(index)));
  return [block.points(), String(merge.tasks), ...some];
}
