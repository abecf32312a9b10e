/** The protocol of `landau serve`. python/tests/ has its calls, through their client. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';

import { computePoints } from '../../app/index.js';
import { MAIN } from '../support/landau.js';

it('refuses what is no request, answers the next with arrays, and ends with its input', async () => {
  const child = spawn(process.execPath, [MAIN, 'serve']);
  onTestFinished(() => void child.kill('SIGKILL'));
  const request = { call: 'points', values: { mu: 1, q: 0 }, lists: { r: [0.25, 0.5] } };
  child.stdin.write(`{\n{"call": "pionts"}\n${JSON.stringify(request)}\n`);
  let output = Buffer.alloc(0);
  child.stdout.on('data', (chunk) => {
    output = Buffer.concat([output, chunk]);
    if (output.includes('{"result"')) child.stdin.end();
  });
  expect(await once(child, 'close')).toEqual([0, null]);

  let start = output.indexOf('\n', output.indexOf('{"result"')) + 1;
  const lines = output.subarray(0, start).toString().trim().split('\n');
  const [greeting, broken, unknown, ...rest] = lines.map((line) => JSON.parse(line));
  expect(greeting.protocol).toBe(1);
  expect(broken).toEqual({ error: expect.stringContaining('JSON object'), isInput: true });
  expect(unknown.error).toContain('Did you mean "points"?');

  const { coordinates, variables } = rest.at(-1).result;
  const places = new Map();
  for (const { name, type } of [...coordinates, ...variables]) {
    places.set(name, start);
    start += 2 * Number(type.slice(1));
  }
  expect(start).toBe(output.length);
  const rows = await computePoints([0.25, 0.5].map((r) => ({ mu: 1, q: 0, r })));
  expect(output.readDoubleLE(places.get('N1_re') + 8)).toBe(rows[1].N1_re);
});
