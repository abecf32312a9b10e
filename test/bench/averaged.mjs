/** The cost of averaged photons, against an exact one of the release, and its spread. */
import { smoothPart } from '../../dist/worker/averaged/smooth.js';
import { meter, meterProgram, show, times } from './meter.mjs';
import { releaseMain } from './release.mjs';

const REPEATS = 20;

export async function averaged() {
  const exact = await meterProgram(
    releaseMain(),
    'optics',
    '--field',
    '1e14G',
    '--energy',
    '100MeV',
  );
  show('one exact photon of the release', exact);
  const photons = ['--field', '1e11G:1e15G:10:log', '--energy', '50MeV:100GeV:100:log'];
  const run = await meter('optics', ...photons, '--method', 'averaged', '--csv');
  show('1,000 averaged photons', run, `${times(run.cpu / exact.cpu)} that, of at most 1.5`);
  show('1 GeV across 1e12 G', await meter('optics', '--field', '1e12G', '--energy', '1GeV'));

  showSpread('from 1e11 to 1e15 G and 50 MeV to 100 GeV', neutronStars());
  showSpread('over the whole range', wholeRange());
}

function* neutronStars() {
  for (let mu = 22.66; mu > 2e-3; mu /= 10) {
    for (let r = 2400; r < 1e10; r *= 4) yield { mu, r };
  }
}

/** From the Earth's field to μ = 1e6, and from the 40th threshold to r = 1e30. */
function* wholeRange() {
  for (let mu = 1e6; mu > 1e-15; mu /= 100) {
    for (let r = 1 + 40 * mu; r <= 1e30; r *= 1000) yield { mu, r };
  }
}

function showSpread(label, photons) {
  // V8 optimises the kernel only once it has run for a while.
  smoothPart(1, 1e4, 1e4, 8);
  const costs = Array.from(photons, ({ mu, r }) => {
    const began = process.cpuUsage();
    for (let repeat = 0; repeat < REPEATS; repeat++) smoothPart(mu, r, r);
    const { user, system } = process.cpuUsage(began);
    return { mu, r, seconds: (user + system) / 1e6 / REPEATS };
  }).sort((a, b) => a.seconds - b.seconds);
  const [median, worst] = [costs[costs.length >> 1], costs.at(-1)];
  console.log(
    `${label}, the kernel takes ${(1e3 * median.seconds).toFixed(2)} ms in the median, and at most ` +
      `${times(worst.seconds / median.seconds)} that, at mu = ${worst.mu} and r = ${worst.r}`,
  );
}
