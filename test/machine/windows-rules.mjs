/** Loaded with --import on Linux. As on Windows, a rename over an open file is refused. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';

const { rename } = fs.promises;
const refusedOnce = new Set();

function isOpen(path) {
  return fs.readdirSync('/proc/self/fd').some((descriptor) => {
    const link = `/proc/self/fd/${descriptor}`;
    return fs.existsSync(link) && fs.readlinkSync(link) === path;
  });
}

fs.promises.rename = async (from, to) => {
  // The first try at each file finds a virus scanner at work on it.
  if (refusedOnce.has(to) && !isOpen(resolve(to))) return rename(from, to);
  refusedOnce.add(to);
  throw Object.assign(new Error('EPERM: operation not permitted'), {
    code: 'EPERM',
    syscall: 'rename',
  });
};
syncBuiltinESMExports();
