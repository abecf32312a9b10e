import { connect, type Consumer, type NatsConnection } from 'nats';

import { connectionOptions, RECONNECT_MS, refusalOf } from '../../shared/cluster/broker.js';
import type { BrokerAccess } from '../../shared/cluster/broker.js';
import { tickets, type Welcome } from '../../shared/cluster/protocol.js';
import { messageOf } from '../../shared/errors.js';
import { pause } from '../../shared/pause.js';
import type { Ticket } from '../../shared/work/ticket.js';
import type { WorkerObserver } from '../events.js';

/** A frozen worker's requests lapse after this long, and stop drawing tickets away from others. */
const PULL_MS = 5000;

interface Link {
  readonly connection: NatsConnection;
  readonly consumer: Consumer;
}

/** The work queue of one run, until the signal aborts. It outlasts any restart of the broker. */
export class TicketSource {
  /** Shared by all threads. Undefined after an attempt that failed. */
  private link: Promise<Link | undefined> | undefined;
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
      const link = await attempt;
      try {
        const ticket = link && (await pull(link));
        if (ticket) return ticket;
        if (link && !link.connection.isClosed()) continue;
      } catch {
        await link?.connection.close();
        await pause(RECONNECT_MS, this.signal);
      }
      if (this.link === attempt) this.link = undefined;
    }
    return undefined;
  }

  private async connect(): Promise<Link | undefined> {
    const { access, place, signal, observe } = this;
    let connection: NatsConnection | undefined;
    try {
      connection = await connect(connectionOptions(access, 'landau worker'));
      closeOnAbort(connection, signal);
      const consumer = await connection.jetstream().consumers.get(place.stream, place.consumer);
      this.hasWorked = true;
      observe({ type: 'broker', connected: true });
      void connection.closed().then(() => {
        const reason = signal.aborted ? undefined : 'the connection or the queue was lost';
        observe({ type: 'broker', connected: false, reason });
      });
      return { connection, consumer };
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

/** The ticket is acknowledged at once: from here on the coordinator keeps track of the task. */
async function pull({ consumer }: Link): Promise<Ticket | undefined> {
  const message = await consumer.next({ expires: PULL_MS });
  if (!message) return undefined;
  message.ack();
  try {
    return tickets.decode(message.data);
  } catch {
    return undefined;
  }
}

function closeOnAbort(connection: NatsConnection, signal: AbortSignal): void {
  const close = (): void => void connection.close();
  if (signal.aborted) close();
  signal.addEventListener('abort', close);
  void connection.closed().then(() => {
    signal.removeEventListener('abort', close);
  });
}
