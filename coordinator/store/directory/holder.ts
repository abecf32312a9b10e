/** The process named in a lock file, and whether it can be seen to live. */
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

import { codeOf } from '../../../shared/text/errors.js';

export interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Within which the pid has a meaning. Containers may share a host name, but not this. */
  readonly realm: string;
  /** In clock ticks since boot, on Linux. It tells the process from a later one with its pid. */
  readonly started?: string;
}

/** Positions in /proc/PID/stat, counted from after the command's name. */
const [STATE, START_TIME] = [0, 19];

export function thisProcess(): Holder {
  const { pid } = process;
  return { host: hostname(), pid, realm: realm(), started: statOf(pid)?.[START_TIME] };
}

export function fateOf(holder: Holder): 'alive' | 'dead' | 'unknown' {
  if (holder.realm !== realm()) return 'unknown';
  const stat = statOf(holder.pid);
  if (!stat || holder.started === undefined) return exists(holder.pid) ? 'unknown' : 'dead';
  return stat[START_TIME] === holder.started && !'ZX'.includes(stat[STATE]) ? 'alive' : 'dead';
}

function realm(): string {
  try {
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return `${boot} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

function statOf(pid: number): string[] | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    return stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  } catch {
    return undefined;
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
