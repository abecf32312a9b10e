import { connect, createInbox, nanos, type NatsConnection } from 'nats';

import { connectionOptions, RECONNECT_MS, refusalOf } from '../../shared/wire/broker.js';
import type { BrokerAccess } from '../../shared/wire/broker.js';
import { tickets, type Welcome } from '../../shared/wire/protocol.js';
import { messageOf } from '../../shared/text/errors.js';
import { pause } from '../../shared/wire/pause.js';
import type { Ticket } from '../../shared/work/ticket.js';
import type { WorkerObserver } from '../events.js';

/** A frozen worker's requests lapse after this long, and stop drawing tickets away from others. */
const PULL_MS = 5000;

const REQUEST = JSON.stringify({ batch: 1, expires: nanos(PULL_MS) });
const EXPIRED = 408;

/** The work queue of one run, until the signal aborts. It outlasts any restart of the broker. */
export class TicketSource {
  /** Shared by all threads. Undefined after an attempt that failed. */
  private link: Promise<NatsConnection | undefined> | undefined;
  private hasWorked = false;

  constructor(
    private readonly access: BrokerAccess,
    private readonly place: Welcome,
    private readonly signal: AbortSignal,
    private readonly observe: WorkerObserver,
  ) {}

  /** Asks for one ticket, so that a busy worker holds none back. Undefined after an abort. */
  async next(): Promise<Ticket | undefined> {
    while (!this.signal.aborted) {
      const attempt = (this.link ??= this.connect());
      const connection = await attempt;
      try {
        const ticket = connection && (await pull(connection, this.place));
        if (ticket) return ticket;
        if (connection && !connection.isClosed()) continue;
      } catch {
        await connection?.close();
        await pause(RECONNECT_MS, this.signal);
      }
      if (this.link === attempt) this.link = undefined;
    }
    return undefined;
  }

  private async connect(): Promise<NatsConnection | undefined> {
    const { access, place, signal, observe } = this;
    let connection: NatsConnection | undefined;
    try {
      connection = await connect(connectionOptions(access, 'landau worker'));
      closeOnAbort(connection, signal);
      await connection.jetstream().consumers.get(place.stream, place.consumer);
      this.hasWorked = true;
      observe({ type: 'broker', connected: true });
      void connection.closed().then(() => {
        const reason = signal.aborted ? undefined : 'the connection or the queue was lost';
        observe({ type: 'broker', connected: false, reason });
      });
      return connection;
    } catch (error) {
      await connection?.close();
      const refusal = refusalOf(error, access);
      if (refusal && !this.hasWorked) throw refusal;
      const cause = messageOf(refusal ?? error);
      const reason = connection ? `the run's queue is not on this broker yet: ${cause}` : cause;
      if (!signal.aborted) observe({ type: 'broker', connected: false, reason });
      await pause(RECONNECT_MS, signal);
      return undefined;
    }
  }
}

/**
 * One request to JetStream's pull API. The client's own `next()` makes the same request, but it
 * keeps a listener for each call, and goes on waiting after its connection has closed.
 */
async function pull(connection: NatsConnection, place: Welcome): Promise<Ticket | undefined> {
  const reply = createInbox();
  const answers = connection.subscribe(reply, { max: 1, timeout: 2 * PULL_MS });
  const subject = `$JS.API.CONSUMER.MSG.NEXT.${place.stream}.${place.consumer}`;
  connection.publish(subject, REQUEST, { reply });
  for await (const message of answers) {
    // Acknowledged at once: from here on the coordinator keeps track of the task.
    if (message.respond('+ACK')) return tickets.decode(message.data);
    if (message.headers?.code !== EXPIRED) throw new Error('the queue is gone');
  }
  return undefined;
}

function closeOnAbort(connection: NatsConnection, signal: AbortSignal): void {
  const close = (): void => void connection.close();
  if (signal.aborted) close();
  signal.addEventListener('abort', close);
  void connection.closed().then(() => {
    signal.removeEventListener('abort', close);
  });
}
