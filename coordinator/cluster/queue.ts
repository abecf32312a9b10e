/**
 * The run's work queue on NATS JetStream: a stream of its own, in memory, deleted at the end.
 *
 * The broker is trusted with nothing. A worker acknowledges a ticket as soon as it has told the
 * coordinator that it holds the task, so no long task can be redelivered or cap the cluster. Until
 * then the ticket is remembered here, and reported as lost if the broker no longer has it.
 */
import { randomBytes } from 'node:crypto';

import { AckPolicy, connect, ErrorCode, nanos, RetentionPolicy, StorageType } from 'nats';
import type { JetStreamClient, JetStreamManager, NatsConnection } from 'nats';

import { connectionOptions, RECONNECT_MS, refusalOf } from '../../shared/wire/broker.js';
import type { BrokerAccess } from '../../shared/wire/broker.js';
import { tickets, type Welcome } from '../../shared/wire/protocol.js';
import { codeOf, LandauError, messageOf } from '../../shared/text/errors.js';
import { pause } from '../../shared/wire/pause.js';
import type { Ticket } from '../../shared/work/ticket.js';
import type { Inbox } from '../schedule/transport.js';

const AUDIT_MS = 2000;
const REQUEST_MS = 3000;
/** How long a ticket stays with a worker that froze or died as it was being delivered. */
const ACK_WAIT_MS = 5000;
/** Each free thread in the cluster has one request waiting. */
const MOST_REQUESTS = 1_000_000;

interface Waiting {
  readonly ticket: Ticket;
  isSent: boolean;
  /** Its place in the stream, once the broker has confirmed it. */
  sequence?: number;
  /** The last audit missed it. Word that a worker has it may still be on its way. */
  isMissed?: boolean;
}

export class TicketQueue {
  readonly place: Welcome;
  private readonly prefix: string;
  private readonly waiting = new Map<string, Waiting>();
  private readonly closing = new AbortController();
  private link: { connection: NatsConnection; client: JetStreamClient } | undefined;
  private hasWorked = false;
  private running: Promise<void> | undefined;

  constructor(
    private readonly access: BrokerAccess,
    private readonly name: string,
  ) {
    const run = randomBytes(8).toString('hex');
    this.place = { stream: `LANDAU_${name}_${run}`, consumer: 'workers' };
    this.prefix = `landau.${name}.${run}`;
  }

  get isConnected(): boolean {
    return this.link !== undefined;
  }

  open(inbox: Inbox): void {
    this.running = this.stayConnected(inbox).catch((error: unknown) => {
      inbox.abort(error);
    });
  }

  add(ticket: Ticket): void {
    const entry = { ticket, isSent: false };
    this.waiting.set(ticket.id, entry);
    this.publish(entry);
  }

  /** A worker has the task, or it is done. */
  forget(id: string): void {
    this.waiting.delete(id);
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.running;
  }

  private async stayConnected(inbox: Inbox): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      try {
        await this.withConnection((connection) => this.serve(connection, inbox));
        return;
      } catch (error) {
        if (error instanceof LandauError) throw error;
        const refusal = refusalOf(error, this.access);
        if (refusal && !this.hasWorked) throw refusal;
        inbox.observe({ type: 'broker', connected: false, reason: messageOf(refusal ?? error) });
        await pause(RECONNECT_MS, signal);
      }
    }
    if (!this.hasWorked) return;
    // The broker may be back. If not, the next coordinator on this queue deletes the stream.
    await this.withConnection(async (connection) => {
      await (await managerOf(connection)).streams.delete(this.place.stream);
    }).catch(() => undefined);
  }

  private async withConnection(use: (connection: NatsConnection) => Promise<void>): Promise<void> {
    const connection = await connect(connectionOptions(this.access, 'landau coordinator'));
    await use(connection).finally(() => connection.close());
  }

  /** Returns when the queue is closed, and throws when the connection or the stream is lost. */
  private async serve(connection: NatsConnection, inbox: Inbox): Promise<void> {
    const manager = await this.createStream(connection);
    const woken = new AbortController();
    const wake = (): void => {
      woken.abort();
    };
    this.closing.signal.addEventListener('abort', wake, { signal: woken.signal });
    void connection.closed().then(wake);
    try {
      this.link = { connection, client: connection.jetstream({ timeout: REQUEST_MS }) };
      this.hasWorked = true;
      inbox.observe({ type: 'broker', connected: true });
      for (const entry of [...this.waiting.values()]) {
        if (entry.isSent) this.lose(entry, inbox);
        else this.publish(entry);
      }
      while (!this.closing.signal.aborted) {
        await this.audit(manager, inbox);
        await pause(AUDIT_MS, woken.signal);
      }
    } finally {
      this.link = undefined;
    }
    await manager.streams.delete(this.place.stream);
  }

  private async createStream(connection: NatsConnection): Promise<JetStreamManager> {
    if (!connection.info?.jetstream) {
      throw new LandauError('the broker has no JetStream. Start it as `nats-server --jetstream`.');
    }
    const { stream, consumer } = this.place;
    const manager = await managerOf(connection);
    connection.subscribe(`${this.prefix}.alive`, { callback: (_, message) => message.respond() });
    if (!this.hasWorked) await removeOrphans(connection, manager, this.name);
    await manager.streams.add({
      name: stream,
      subjects: [`${this.prefix}.tasks`],
      retention: RetentionPolicy.Workqueue,
      storage: StorageType.Memory,
    });
    await manager.streams.purge(stream);
    await manager.consumers.add(stream, {
      durable_name: consumer,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(ACK_WAIT_MS),
      max_ack_pending: -1,
      max_waiting: MOST_REQUESTS,
    });
    return manager;
  }

  private publish(entry: Waiting): void {
    if (!this.link) return;
    const { connection, client } = this.link;
    const message = tickets.encode(entry.ticket);
    if (message.length > (connection.info?.max_payload ?? Infinity)) {
      throw new LandauError(
        `task ${entry.ticket.id} has ${message.length} bytes, more than the broker carries. ` +
          'Raise max_payload in the configuration of nats-server.',
      );
    }
    entry.isSent = true;
    client.publish(`${this.prefix}.tasks`, message).then(
      ({ seq }) => (entry.sequence = seq),
      () => (entry.sequence = 0),
    );
  }

  private async audit(manager: JetStreamManager, inbox: Inbox): Promise<void> {
    const { stream, consumer } = this.place;
    const confirmed = [...this.waiting.values()].filter((entry) => entry.sequence !== undefined);
    await manager.consumers.info(stream, consumer);
    const { state } = await manager.streams.info(stream);
    for (const entry of confirmed) {
      if (state.messages > 0 && Number(entry.sequence) >= state.first_seq) continue;
      if (entry.isMissed) this.lose(entry, inbox);
      entry.isMissed = true;
    }
  }

  private lose(entry: Waiting, inbox: Inbox): void {
    const task = entry.ticket.id;
    if (this.waiting.get(task) !== entry) return;
    this.waiting.delete(task);
    inbox.tell({ type: 'lost', task, reason: 'the broker lost it' });
  }
}

function managerOf(connection: NatsConnection): Promise<JetStreamManager> {
  return connection.jetstreamManager({ timeout: REQUEST_MS, checkAPI: false });
}

/** Deletes this queue's streams whose coordinators were killed: a live one answers for its own. */
async function removeOrphans(
  connection: NatsConnection,
  manager: JetStreamManager,
  queue: string,
): Promise<void> {
  for await (const { config } of manager.streams.list(`landau.${queue}.*.tasks`)) {
    if (!config.name.startsWith(`LANDAU_${queue}_`)) continue;
    const subject = config.subjects[0].replace(/tasks$/, 'alive');
    const answer = await connection.request(subject).catch(codeOf);
    if (answer === ErrorCode.NoResponders) await manager.streams.delete(config.name);
  }
}
