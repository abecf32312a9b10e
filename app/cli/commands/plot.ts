import { join } from 'node:path';

import type { Command } from 'commander';

import { InputError } from '../../../shared/text/errors.js';
import { parseChoice } from '../../../shared/scan/settings.js';
import { quote } from '../../../shared/text/suggest.js';
import { parseNumber } from '../../../shared/units/number.js';
import { PLOT_FORMATS } from '../../plot/files/formats.js';
import type { PlotOptions } from '../../plot/plot-run.js';
import { FACTORS, FLAGS, VARIABLES } from '../../plot/run/choice.js';
import { parseDirectory, withExamples } from '../flags.js';
import { choicesOf, parseOutput, withForceOption } from '../output-flags.js';
import { print, say } from '../output.js';

export function register(program: Command): void {
  const collect = (name: string, names: string[] = []): string[] => [...names, name.normalize()];
  const command = program
    .command('plot')
    .description('draw a run, finished or not, as SVG, PNG and an HTML report')
    .argument('<dir>', 'the run directory', parseDirectory)
    .option('--out <folder>', 'where the files go (default: DIR/plots)', parseFolder)
    .option(
      '--format <list>',
      'svg, png, pdf, html (default: all but pdf)',
      choicesOf('format', PLOT_FORMATS),
    )
    .option('--case <name>', 'only this case; repeat the flag for several', collect)
    .option('--factor <list>', 'N0, N1, N2 (default: all)', choicesOf('factor', FACTORS))
    .option('--against <variable>', 'the horizontal axis: r, q, mu or lmax', (value) =>
      parseChoice(value, 'variable', VARIABLES),
    )
    .option(
      '--range <from:to>',
      'the part of the horizontal axis to show, with or without units',
      parseRange,
    );
  const split = (list: string): string[] => list.split(',');
  for (const variable of VARIABLES) {
    const [plain, ...physical] = FLAGS[variable];
    command.option(`--${plain} <list>`, `draw the ${plain} nearest to each of these`, split);
    for (const flag of physical) {
      command.option(`--${flag} <list>`, `in place of --${plain}: values with units`, split);
    }
  }
  command
    .option('--yscale <scale>', 'of the values: linear or log', parseScale)
    .option('--yrange <from:to>', 'the values to show, in the unit of their axis', parseLimits)
    .option('--bare', 'leave out the title and the notes, for a figure with a caption')
    .option('--all', 'draw every case and every mu, however many');
  withForceOption(command).action(plot);
  withExamples(
    command,
    'landau plot runs/quick',
    'landau plot runs/quick --case strong --factor N1 --q 0,20 --range 1:20 --out figures',
    'landau plot runs/quick --kperp "0 GeV,1 GeV" --range "0.1 GeV2:1 GeV2" --out figures',
  );
}

async function plot(
  directory: string,
  options: PlotOptions & { readonly out?: string },
): Promise<void> {
  const { readOutcomes } = await import('../../results/read-run.js');
  const { resultsOf } = await import('../../results/results.js');
  const results = resultsOf(await readOutcomes(directory));
  const { plotRun } = await import('../../plot/plot-run.js');
  const folder = options.out ?? join(directory, 'plots');
  const { paths, notices } = await plotRun(results, folder, options);
  notices.forEach(say);
  await print(paths.map((path) => `${path}\n`).join(''));
}

function parseFolder(path: string): string {
  if (!PLOT_FORMATS.some((format) => path.toLowerCase().endsWith(`.${format}`))) {
    return parseOutput(path);
  }
  throw new InputError(
    `--out names a folder, not a file like ${quote(path)}. Use --format for the kind.`,
  );
}

function parseScale(text: string): 'linear' | 'log' {
  return parseChoice(text, 'scale', ['linear', 'log']);
}

function parseLimits(text: string): [number, number] {
  const [from, to] = parseRange(text).map((end) => parseNumber(end, '--yrange'));
  if (from < to) return [from, to];
  throw new InputError('--yrange runs backwards. Put its lower end first.');
}

function parseRange(text: string): [string, string] {
  const ends = text.split(':');
  if (ends.length === 2) return [ends[0], ends[1]];
  throw new InputError(`write the range ${quote(text)} as FROM:TO.`);
}
