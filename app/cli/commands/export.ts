import type { Command } from 'commander';

import { InputError } from '../../../shared/text/errors.js';
import type { ExportOptions } from '../../results/export/export-run.js';
import { EXPORT_FORMATS } from '../../results/export/formats.js';
import { parseDirectory, withExamples } from '../flags/common.js';
import { choicesOf, parseOutput, withForceOption } from '../flags/files.js';
import { print, say } from '../terminal/output.js';

export function register(program: Command): void {
  const command = program
    .command('export')
    .description('write a run, finished or not, as HDF5 and JSON')
    .argument('<dir>', 'the run directory', parseDirectory)
    .option('--out <path>', 'a folder, a .h5 or .json file, or - (default: DIR)', parseOutput)
    .option('--format <list>', 'hdf5, json (default: both)', choicesOf('format', EXPORT_FORMATS));
  withForceOption(command).action(exportAction);
  withExamples(command, 'landau export runs/quick', 'landau export runs/quick --out quick.h5');
}

async function exportAction(
  directory: string,
  options: ExportOptions & { readonly out?: string },
): Promise<void> {
  const { out = directory, format } = options;
  if (options.out === '-' && format?.includes('hdf5')) {
    throw new InputError('only JSON can go to standard output. Name a file with --out.');
  }
  const { readResults } = await import('../../results/read-run.js');
  const { noticesOf } = await import('../../results/results.js');
  const results = await readResults(directory);
  if (options.out === '-') {
    const { jsonChunks } = await import('../../results/export/json.js');
    for (const chunk of jsonChunks(results)) await print(chunk);
  } else {
    const { exportRun } = await import('../../results/export/export-run.js');
    for (const path of await exportRun(results, out, options)) await print(`${path}\n`);
  }
  noticesOf(results).forEach(say);
}
