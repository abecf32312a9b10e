/** `npm run pins`: announces a change to the plan or to the bits of a kernel. */
import { writeFileSync } from 'node:fs';

import { PINS } from '../../dist/shared/work/pins.js';
import { measurePins } from './measure.mjs';

const pins = measurePins();
const path = new URL('../../proto/landau/v1/pins.json', import.meta.url);
writeFileSync(path, `${JSON.stringify(pins, null, 2)}\n`);
const changed = Object.keys(pins.probes).filter((name) => pins.probes[name] !== PINS.probes[name]);
console.log(`Probes that have changed: ${changed.join(', ') || 'none'}.`);
