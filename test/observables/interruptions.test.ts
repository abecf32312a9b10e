/** Each kind of scan is killed three times on a cluster, and still gives the bytes of a clean run. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

import { startBroker } from '../cluster/broker.mjs';
import { Cluster, runAlone } from '../cluster/cluster.mjs';
import { scratch } from '../support/scratch.js';

const POINTS = Array.from({ length: 60 }, (_, i) => `${1 + i / 50},${20 + i},${40 + i}`);

const FILES = {
  'photons.json': JSON.stringify({
    field: ['1e14 G', '2e14 G'],
    energy: { from: '0.5 MeV', to: '10 MeV', count: 40 },
  }),
  'points.csv': ['mu,r,q', ...POINTS].join('\n'),
  'summed.json': JSON.stringify({
    particle: ['muon', 'strange'],
    field: '1 mpi2',
    kperp: '1 GeV',
    invariant_mass: { from: '0.3 GeV', to: '2 GeV', count: 30 },
  }),
};

it.each(Object.entries(FILES))(
  '%s',
  async (name, content) => {
    const file = join(scratch(), name);
    writeFileSync(file, content);
    // A floor on ℓmax makes enough tasks to be killed among.
    const scan = [file, '--lmax', '3000'];
    const cluster = await Cluster.around(await startBroker(), scan, scratch());
    onTestFinished(() => cluster.stop().then(cluster.broker.remove));
    cluster.startWorker();
    cluster.startWorker();
    for (let kills = 0; kills < 3; kills++) {
      await cluster.startCoordinator().log.when({ msg: 'stored' });
      await cluster.coordinator.stop('SIGKILL');
    }
    cluster.startCoordinator();
    expect(await cluster.results()).toBe(await runAlone(scan, scratch()));
  },
  400_000,
);
