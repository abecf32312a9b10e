/** What `run` and `resume` share: a run on this machine, followed on the terminal. */
import { resumeCommand } from '../../coordinator/store/directory/resume-command.js';
import { formatCount, formatDuration } from '../../shared/text/format.js';
import type { Scan } from '../../shared/scan/scan.js';
import { collectLessOften } from '../run/heap.js';
import { localTransport } from '../run/local-transport.js';
import { runMonitored } from '../service/monitor.js';
import type { MetricsOptions } from '../service/options.js';
import { planOf, progressObserver, type RunStart } from '../run/run.js';
import { describeCaveats } from '../observables/common/caveats.js';
import { interruptSignal } from '../run/interrupt.js';
import type { ThreadOptions } from './flags.js';
import { say } from './output.js';
import { formatPercent, showProgress } from './progress.js';

export async function runLocally(
  scan: Scan,
  directory: string,
  { threads, ...monitor }: ThreadOptions & MetricsOptions,
): Promise<void> {
  // A handler could not run until the planning is over, so until then Ctrl-C simply ends the process.
  const plan = planOf(scan);
  const signal = interruptSignal(
    `The work done so far is stored. To continue: ${resumeCommand(directory)}`,
  );
  collectLessOften();
  const display = showProgress();
  const { path, statuses, lingering } = await runMonitored(scan, directory, {
    plan,
    signal,
    monitor,
    announce: say,
    notify: say,
    observe: progressObserver(display.update),
    transport: (start) => {
      say(describeStart(scan, directory, start));
      return localTransport(start.seconds, threads);
    },
  }).finally(display.close);

  for (const caveat of describeCaveats(statuses)) say(caveat);
  say(`Finished in ${formatDuration(process.uptime())}. The results are in ${path}`);
  await lingering;
}

function describeStart({ method }: Scan, directory: string, start: RunStart): string {
  const { progress, pointsDone, pointsTotal } = start.progress;
  if (pointsDone === pointsTotal) return `${directory} already holds all points of this scan.`;
  const points = `${formatCount(pointsTotal)} ${pointsTotal === 1 ? 'point' : 'points'} (${method})`;
  const verb =
    progress > 0 ? `Resuming ${points} at ${formatPercent(progress)}` : `Computing ${points}`;
  return `${verb} in ${directory}, for an estimated ${formatDuration(Math.max(start.seconds, 0.1))} of CPU time.`;
}
