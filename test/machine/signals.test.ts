/** What a login node and a batch system send. test/cli/interruptions.test.ts stops runs by signal. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';

import { startBroker } from '../cluster/broker.mjs';
import { Cluster } from '../cluster/cluster.mjs';
import { startLandau } from '../support/landau.js';
import { scratch } from '../support/scratch.js';
import { IS_LINUX, shell, textOf, until } from './support.js';

const LONG_RUN = 'run production --threads 1 --out out';
const HAS_SCRIPT = IS_LINUX && spawnSync('script', ['--version']).status === 0;

describe.skipIf(process.platform === 'win32')('signals', () => {
  it('let a run under nohup outlive a hang-up', async () => {
    const cwd = scratch();
    const { child, ended } = shell(`exec nohup $landau ${LONG_RUN} >log 2>&1`, cwd);
    await until(() => textOf(join(cwd, 'log')).includes('Computing'));
    child.kill('SIGHUP');
    child.kill('SIGTERM');
    expect((await ended).code).toBe(143);
    expect(textOf(join(cwd, 'log'))).toContain('stopped by SIGTERM');
  });

  it.runIf(HAS_SCRIPT)('stop a run in good order when its terminal closes', async () => {
    const cwd = scratch();
    // The inner shell outlives the terminal to report the exit code.
    const inner = `trap 'kill -HUP $!' HUP; $landau ${LONG_RUN} & wait; wait $!; echo $? >code`;
    writeFileSync(join(cwd, 'inner.sh'), inner);
    const terminal = shell(`exec script -qc 'exec bash inner.sh' /dev/null`, cwd);
    await until(() => existsSync(join(cwd, 'out', 'journal.bin')));
    terminal.child.kill('SIGKILL');
    await until(() => textOf(join(cwd, 'code')));
    expect(textOf(join(cwd, 'code'))).toBe('129\n');
    expect(existsSync(join(cwd, 'out', 'landau-lock.1'))).toBe(false);
  });

  it('open no debugger in a command that has no work to store', async () => {
    const cwd = scratch();
    execFileSync('mkfifo', [join(cwd, 'points.csv')]);
    const { child, ended } = startLandau('eval points.csv', cwd);
    // This returns once the command has begun to read.
    const pipe = await open(join(cwd, 'points.csv'), 'w');
    child.kill('SIGUSR1');
    await pipe.close();
    expect(await ended).toMatchObject({ signal: 'SIGUSR1', stderr: '' });
  });

  it('treat a coordinator and a worker alike', async () => {
    const broker = await startBroker();
    const cluster = await Cluster.around(broker, ['production'], scratch());
    onTestFinished(() => cluster.stop().then(broker.remove));
    const parts = [cluster.startCoordinator(), cluster.startWorker()];
    for (const part of parts) {
      await part.log.when(({ msg }) => msg === 'starting');
      part.signal('SIGHUP');
    }
    expect(await parts[1].stop('SIGUSR1')).toBe(0);
    await parts[0].stop('SIGUSR2');
    expect(parts[0].text()).toContain('stopped by SIGUSR2');
  });
});
