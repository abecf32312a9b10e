/**
 * Loaded with `node --import`. As the process exits it logs its CPU time, threads included: in all,
 * and from the first task that its log shows as started to the last that it shows as stored. It also
 * logs its peak memory.
 */
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

if (isMainThread) {
  let first, last;
  const write = process.stderr.write.bind(process.stderr);
  process.stderr.write = (line, ...rest) => {
    if (line.includes('"msg":"started"')) first ??= cpuSeconds();
    if (line.includes('"msg":"stored"')) last = cpuSeconds();
    return write(line, ...rest);
  };
  process.on('exit', () => {
    const megabytes = process.resourceUsage().maxRSS / 1024;
    const report = { msg: 'cpu', all: cpuSeconds(), feeding: last - first, megabytes };
    writeSync(2, `${JSON.stringify(report)}\n`);
  });
}
