import { Gauge, type Registry } from 'prom-client';
import type { Observer } from '../schedule/events.js';

/** How far along the run is. These count the whole run, with what was done before a resume. */
export function measureProgress(registry: Registry): Observer {
  const gauge = (name: string, help: string): Gauge => {
    const made = new Gauge({ name, help, registers: [registry] });
    // No value is better than a zero while the run directory is being read.
    made.remove();
    return made;
  };
  const ratio = gauge('landau_progress_ratio', 'The share of the work that is done, from 0 to 1.');
  const timeLeft = gauge('landau_time_left_seconds', 'The estimated time to the end of the run.');
  const pointsDone = gauge('landau_points_done', 'Points that are finished and stored.');
  const pointsPlanned = gauge('landau_points_planned', 'Points in the scan.');
  const levelsDone = gauge('landau_levels_done', 'Landau levels (q, n, l) that are summed.');
  const levelsPlanned = gauge('landau_levels_planned', 'Landau levels (q, n, l) in the scan.');

  return (event) => {
    if (event.type !== 'progress') return;
    const { progress } = event;
    ratio.set(progress.progress);
    timeLeft.set(progress.progress === 1 ? 0 : (progress.secondsLeft ?? NaN));
    pointsDone.set(progress.pointsDone);
    pointsPlanned.set(progress.pointsTotal);
    levelsDone.set(progress.levelsDone);
    levelsPlanned.set(progress.levelsTotal);
  };
}
