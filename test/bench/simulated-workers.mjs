/**
 * Real worker loops, each with its own connections, that answer with zeros and skip the arithmetic.
 *
 *     node simulated-workers.mjs COUNT NATS_HOST:PORT COORDINATOR_HOST:PORT
 */
import { VERSION } from '../../dist/app/service/version.js';
import { decodeTask, encodeResult } from '../../dist/shared/work/codec.js';
import { resultShape } from '../../dist/shared/work/shape.js';
import { WorkerLoop } from '../../dist/worker/cluster/loop.js';

const [count, server, address] = process.argv.slice(2);

const pool = {
  threads: 1,
  async run(task) {
    const shape = resultShape(decodeTask(task));
    const [values, terms] = [new Float64Array(shape.values), new Float32Array(shape.terms)];
    return { result: encodeResult({ values, terms }), seconds: 0 };
  },
  async close() {},
};

const links = { broker: { servers: [server] }, queue: 'default', coordinator: { address } };
for (let i = 0; i < Number(count); i++) {
  const settings = { version: VERSION, name: `simulated-${i}`, ...links };
  void new WorkerLoop(settings, pool, () => undefined).run();
}
