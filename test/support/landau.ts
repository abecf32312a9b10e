/** Runs the built command line as a user does. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import { onTestFinished } from 'vitest';

export const MAIN = fileURLToPath(new URL('../../dist/app/cli/main.js', import.meta.url));

export function start(command: string, args: string[], cwd?: string, input = '') {
  const child = spawn(command, args, { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => {}).end(input);
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  return { child, ended };
}

/** `line` is split at spaces. */
export function startLandau(line: string, cwd?: string, input?: string) {
  return start(process.execPath, [MAIN, ...line.split(' ')], cwd, input);
}

export function landau(line: string, cwd?: string, input?: string) {
  return startLandau(line, cwd, input).ended;
}

export function parseCsv(text: string) {
  return parse<Record<string, string>>(text, { columns: true });
}
