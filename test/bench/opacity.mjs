/** An opacity table for every neutron star, against the production scan. */
import { meterRun, show, times } from './meter.mjs';

export async function opacity({ folder }, production, fields = 41) {
  const run = await meterRun(folder, {
    field: { from: '1e11 G', to: '1e15 G', count: fields, scale: 'log' },
    bins: { from: '1 MeV', to: '100 GeV', count: 400, scale: 'log' },
  });
  show(`${fields} fields, 400 bins`, run, `${times(run.cpu / production.cpu)} production`);
}
