import { status } from '@grpc/grpc-js';

import { workerMessages } from '../../shared/wire/protocol.js';
import type { Computed, CoordinatorMessage, Hello, TaskName } from '../../shared/wire/protocol.js';
import type { Version, Welcome, WorkerMessage } from '../../shared/wire/protocol.js';
import type { Inbox } from '../schedule/transport.js';
import type { WorkCall } from './service.js';

/** Counted in the coordinator's own ticks, so that a pause on its side gives up on no worker. */
const MOST_SILENT_SECONDS = 10;
const MOST_THREADS = 1024;
const LONGEST = { id: 32, name: 80, cause: 500 };

/** What a session needs of the cluster that it belongs to. */
export interface Host {
  readonly version: Version;
  readonly queue: string;
  readonly welcome: Welcome;
  readonly inbox: Inbox;
  /** Returns a name that no other worker has now. */
  join(session: Session, name: string): string;
  leave(session: Session): void;
  /** False if the task that is out under this id is another one. */
  matches(task: TaskName): boolean;
  taken(id: string): void;
  stored(id: string): void;
}

/** One worker's call. However it ends, the tasks that the worker holds are reported as lost. */
export class Session {
  /** Empty until the worker has said hello. */
  name = '';
  threads = 0;
  readonly holding = new Set<string>();
  private silentSeconds = 0;
  private isOver = false;

  constructor(
    private readonly call: WorkCall,
    private readonly host: Host,
  ) {
    call.on('data', (bytes: Buffer) => {
      if (!this.isOver) this.receive(bytes);
    });
    call.on('end', () => {
      this.end('it left');
      call.end();
    });
    call.on('cancelled', () => {
      this.end('its call broke off');
    });
  }

  tick(): void {
    if (++this.silentSeconds <= MOST_SILENT_SECONDS) return;
    this.refuse(status.DEADLINE_EXCEEDED, `the worker was silent for ${MOST_SILENT_SECONDS} s`);
  }

  dismiss(finished: boolean): void {
    this.send({ farewell: { finished } });
    this.isOver = true;
    this.call.end();
  }

  private receive(bytes: Buffer): void {
    this.silentSeconds = 0;
    const { hello, started, computed, failed, heartbeat } = decode(bytes);
    if (this.name === '') {
      if (hello) this.greet(hello);
      else this.refuse(status.INVALID_ARGUMENT, 'malformed message: the first must be a Hello');
    } else if (started) this.start(started);
    else if (computed?.task) void this.deliver(computed.task, computed);
    else if (failed?.task) this.fail(failed.task, failed.cause);
    else if (!heartbeat) this.refuse(status.INVALID_ARGUMENT, 'malformed message');
  }

  private greet(hello: Hello): void {
    const { host } = this;
    const objection = objectionTo(hello, host);
    if (objection) {
      this.refuse(status.FAILED_PRECONDITION, objection);
      return;
    }
    this.threads = Math.min(hello.threads, MOST_THREADS);
    this.name = host.join(this, tidy(hello.name, LONGEST.name) || 'worker');
    const release = tidy(hello.release, LONGEST.name);
    host.inbox.observe({ type: 'joined', worker: this.name, threads: this.threads, release });
    this.send({ welcome: host.welcome });
  }

  private start(task: TaskName): void {
    if (!this.host.matches(task)) return;
    this.holding.add(task.id);
    this.host.taken(task.id);
    this.host.inbox.tell({ type: 'started', task: task.id, worker: this.name });
  }

  private async deliver(task: TaskName, { result, seconds }: Computed): Promise<void> {
    const { host } = this;
    const about = { task: tidy(task.id, LONGEST.id), worker: this.name };
    if (about.task !== task.id || !host.matches(task)) {
      host.inbox.observe({ type: 'dropped', ...about, reason: 'stray' });
      this.send({ receipt: { id: about.task, verdict: 'stray' } });
      return;
    }
    if (!this.holding.delete(task.id)) host.taken(task.id);
    const took = seconds > 0 && Number.isFinite(seconds) ? seconds : 0;
    const verdict = await host.inbox.deliver({ ...about, result, seconds: took });
    if (verdict === 'stored') host.stored(task.id);
    this.send({ receipt: { id: task.id, verdict } });
  }

  private fail(task: TaskName, cause: string): void {
    if (!this.host.matches(task) || !this.holding.delete(task.id)) return;
    const about = { task: task.id, worker: this.name };
    this.host.inbox.tell({ type: 'failed', ...about, cause: tidy(cause, LONGEST.cause) });
  }

  private send(message: CoordinatorMessage): void {
    if (!this.isOver) this.call.write(message);
  }

  private refuse(code: status, details: string): void {
    if (this.name === '') {
      this.host.inbox.observe({ type: 'refused', peer: this.call.getPeer(), reason: details });
    }
    this.end(details);
    this.call.emit('error', { code, details });
  }

  private end(reason: string): void {
    if (this.isOver) return;
    this.isOver = true;
    const { host, name: worker } = this;
    if (worker !== '') host.inbox.observe({ type: 'left', worker, reason });
    host.leave(this);
    for (const task of this.holding) {
      host.inbox.tell({ type: 'lost', task, worker, reason: `${worker} is gone` });
    }
  }
}

function decode(bytes: Buffer): WorkerMessage {
  try {
    return workerMessages.decode(bytes);
  } catch {
    return {};
  }
}

function objectionTo(hello: Hello, { version, queue }: Host): string | undefined {
  const describe = ({ release, protocol, plan }: Version): string =>
    `${tidy(release, LONGEST.name)} (protocol ${protocol}, plan ${plan})`;
  if (hello.protocol !== version.protocol || hello.plan !== version.plan) {
    return (
      `the worker is version ${describe(hello)} and the coordinator is ${describe(version)}. ` +
      'Install the same release on both.'
    );
  }
  if (hello.queue === queue) return undefined;
  return (
    `the worker is on the queue "${tidy(hello.queue, LONGEST.name)}" and the coordinator is on ` +
    `"${queue}". Give both the same --queue.`
  );
}

/** A peer's text as logs, metrics and messages may show it. */
function tidy(text: string, longest: number): string {
  return text.slice(0, longest).replace(/[\p{Cc}\p{Cs}]/gu, ' ');
}
