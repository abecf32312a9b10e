/**
 * Replays the steps of deploy/Dockerfile with no container engine, each stage in an empty folder,
 * and runs a scan with the result. The Node.js of this machine stands in for the base image.
 * node test/deploy/image.mjs
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';

import { freePort } from '../cluster/processes.mjs';

const folder = mkdtempSync(join(tmpdir(), 'landau-image-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
chmodSync(folder, 0o755);
const isRoot = process.getuid() === 0;
const ignored = readFileSync('.dockerignore', 'utf8').split('\n');
let stage;

const instructions = {
  FROM(text) {
    const root = join(folder, / AS (\w+)$/.exec(text)?.[1] ?? 'image');
    stage = { root, cwd: root };
    mkdirSync(join(root, 'usr/local/bin'), { recursive: true });
  },
  WORKDIR(path) {
    stage.cwd = join(stage.root, path);
    mkdirSync(stage.cwd, { recursive: true });
  },
  COPY(text) {
    const [, from, paths] = /^(?:--from=(\w+) )?(.*)$/.exec(text);
    const sources = paths.split(' ');
    const target = join(stage.cwd, sources.pop());
    for (const source of sources) {
      assert(from || !ignored.includes(source), `${source} is not in the build context`);
      const path = from ? join(folder, from, source) : source;
      const to = statSync(path).isDirectory() ? target : join(target, basename(source));
      cpSync(path, to, { recursive: true, verbatimSymlinks: true });
    }
  },
  RUN(text) {
    const command = text.replaceAll(' /', ` ${stage.root}/`);
    // Only root can give a folder away.
    const script = isRoot ? command : command.replaceAll(/ -[og] \d+/g, '');
    execFileSync('sh', ['-c', script], { cwd: stage.cwd, stdio: 'inherit' });
  },
  USER: (text) => ([stage.uid, stage.gid] = text.split(':').map(Number)),
  ENTRYPOINT: (text) => (stage.entrypoint = JSON.parse(text)),
  CMD: (text) => (stage.command = JSON.parse(text)),
  EXPOSE() {},
};

function runImage(args) {
  const { root, cwd, uid, gid, entrypoint } = stage;
  const env = { PATH: `${join(root, 'usr/local/bin')}:${process.env.PATH}` };
  const options = { cwd, env, encoding: 'utf8', ...(isRoot && { uid, gid }) };
  return execFileSync(entrypoint[0], [...entrypoint.slice(1), ...args], options);
}

const dockerfile = readFileSync('deploy/Dockerfile', 'utf8').replaceAll(/\\\n\s*/g, '');
for (const [line, name, text] of dockerfile.matchAll(/^([A-Z]+) (.*)$/gm)) {
  console.log(line);
  instructions[name](text);
}
rmSync(join(folder, 'build'), { recursive: true });

assert(stage.uid > 0, 'the image runs as root');
assert(!existsSync(join(stage.root, 'opt/landau/node_modules/typescript')));
assert.match(runImage(stage.command), /Usage: landau/);
runImage(['run', 'quick', '--metrics', '127.0.0.1:0', '--metrics-linger', '0']);
assert.equal(JSON.parse(runImage(['status', 'runs/quick', '--json'])).state, 'finished');
// A worker with no one to call loads the libraries of the cluster, and gives up.
const nobody = `127.0.0.1:${await freePort()}`;
runImage(['worker', '--nats', nobody, '--coordinator', nobody, '--exit-when-idle', '1']);
const size = execFileSync('du', ['-sm', '.'], { cwd: stage.root, encoding: 'utf8' });
console.log(`The image adds ${parseInt(size)} MiB to its base.`);
