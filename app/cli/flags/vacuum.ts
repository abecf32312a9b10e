/** The flags that say which loops are added in which field, and in what form the answer comes. */
import { Option, type Command } from 'commander';
import type { VacuumDescription } from '../../../shared/scan/vacuum.js';
import { collect } from './common.js';

export interface FormatOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** `vacuumOf` reads them. */
export function withVacuumOptions(command: Command): Command {
  return command
    .option('--field <eB>', 'eB or B with a unit, as in "10 mpi2", "1e15 G" or "2.5 T"')
    .option('--mu <mu>', 'in place of --field, for a single loop: μ = |Q|eB/m²')
    .option(
      '--particle <loops>',
      'electron, muon, tau, up, down, strange, charm, bottom or MASS:CHARGE:COLOURS; ' +
        'several, with commas or repeated, add their loops',
      collect,
    )
    .option('--mass <m>', 'in place of --particle: one loop by its mass, as in "2.2 MeV"')
    .option('--charge <Q>', 'with --mass: its charge in units of e, as in 2/3 (default: 1)')
    .option('--colours <n>', 'with --mass: its number of colours (default: 1)');
}

export function vacuumOf(options: VacuumDescription): VacuumDescription {
  const { field, mu, particle, mass, charge, colours } = options;
  return { field, mu, particle, mass, charge, colours };
}

export function withFormatOptions(command: Command): Command {
  return command
    .option('--json', 'print one JSON object, with null for what is infinite')
    .addOption(new Option('--csv', 'print the rows as CSV').conflicts('json'));
}
