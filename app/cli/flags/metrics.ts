/** The flags that turn on the metrics. This module is light, so any command can load it. */
import type { Command } from 'commander';

import { parseInteger } from '../../../shared/units/number.js';
import { clusterOption } from './cluster.js';

const MAX_LINGER_SECONDS = 86_400;

/** Adds those of the flags that the command does not have yet. */
export function withMetricsOptions(command: Command): Command {
  const options = [
    clusterOption('--metrics <host:port>', 'serve /metrics, /healthz and /readyz here'),
    clusterOption('--token-file <file>', 'the secret for --metrics, in place of LANDAU_TOKEN'),
    clusterOption('--insecure', 'serve --metrics beyond loopback with no token'),
  ];
  for (const option of options) {
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option);
  }
  return command;
}

/** For a command whose run has an end. */
export function withRunMetricsOptions(command: Command): Command {
  return withMetricsOptions(command).addOption(
    clusterOption(
      '--metrics-linger <seconds>',
      'serve the final state for so long (default: until it is scraped, within limits)',
    ).argParser((value) => parseInteger(value, '--metrics-linger', 0, MAX_LINGER_SECONDS)),
  );
}
