/** The flags that several commands share. Each `with…` adds some and returns the command. */
import { Option, type Command } from 'commander';

import { InputError } from '../../shared/text/errors.js';
import type { ScanOverrides } from '../../shared/scan/description.js';
import { METHODS, type Method } from '../../shared/scan/scan.js';
import { parseAlpha, parseLmax, parseMethod } from '../../shared/scan/settings.js';
import { parseThreads } from '../run/thread-count.js';

export interface MethodOptions {
  readonly method?: Method;
  readonly lmax?: number;
  readonly alpha?: number;
}

export interface ScanOptions extends MethodOptions {
  readonly case?: readonly string[];
}

export interface ThreadOptions {
  readonly threads?: number;
}

/** Shows whole command lines at the end of the command's help. */
export function withExamples(command: Command, ...examples: string[]): Command {
  const title = examples.length === 1 ? 'Example' : 'Examples';
  return command.addHelpText('after', `\n${title}:\n  ${examples.join('\n  ')}`);
}

/** After an unset shell variable, as in `--out $DIR --insecure`, the next flag would be the value. */
export function refuseFlagsAsValues(command: Command): void {
  const flags = new Set(command.options.map(({ long }) => long));
  for (const option of command.options.filter(({ required }) => required)) {
    const parse = option.parseArg ?? ((value: string): string => value);
    option.argParser((value: string, earlier: unknown) => {
      if (!flags.has(value)) return parse(value, earlier);
      throw new InputError(`--${option.name()} needs a value, but ${value} follows it.`);
    });
  }
}

export function withMethodOptions(command: Command): Command {
  return command
    .option('--method <method>', `${METHODS.join(', ')} (default: converged)`, parseMethod)
    .option('--lmax <l>', 'the cut of a truncated sum, or a floor for a converged one', parseLmax)
    .option('--alpha <alpha>', 'the coupling; 1 gives N/α (default: 1/137.035999177)', parseAlpha);
}

/** The flags that override a scan. `overridesOf` reads them. */
export function withScanOptions(command: Command): Command {
  const collect = (name: string, names: string[] = []): string[] => [...names, name];
  return withMethodOptions(
    command.option('--case <name>', 'only this case; repeat the flag for several', collect),
  );
}

export function overridesOf({ case: cases, method, lmax, alpha }: ScanOptions): ScanOverrides {
  return { cases, method, lmax, alpha };
}

export function threadsOption(): Option {
  return new Option('--threads <n>', 'how many threads compute (default: one for each CPU)')
    .env('LANDAU_THREADS')
    .argParser(parseThreads);
}

/** An unset shell variable must not come to mean the current directory. */
export function parseDirectory(path: string): string {
  if (path === '') throw new InputError('the path of the run directory is empty. Give one.');
  return path;
}

/** The loop and its field, under the keys of a `PointDescription`. */
export function withFieldOptions(command: Command): Command {
  return command
    .option('--mu <mu>', 'the field strength μ = |Q|eB/m²')
    .option('--field <eB>', 'in place of --mu: eB or B with a unit, as in "10 mpi2" or "1e15 G"')
    .option('--particle <name>', 'electron, muon or tau')
    .option('--mass <m>', 'in place of --particle: a mass with a unit, as in "2.2 MeV"')
    .option('--charge <Q>', 'with --mass: the charge in units of e, as in 2/3 (default: 1)')
    .option('--colours <n>', 'with --mass: the number of colours (default: 1)');
}

/** The photon's momentum, under the keys of a `PointDescription`. */
export function withMomentumOptions(command: Command): Command {
  return command
    .option('--r <r>', 'r = k∥²/4m², which may be negative')
    .option('--kpar2 <k2>', 'in place of --r: k∥² with a unit, as in "0.5 GeV2"')
    .option('--q <q>', 'q = k⊥²/4m²')
    .option('--kperp <k>', 'in place of --q: k⊥ with a unit, as in "300 MeV"')
    .option('--kperp2 <k2>', 'in place of --q: k⊥² with a unit');
}
