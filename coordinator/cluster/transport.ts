/** The transport of a cluster: tickets go out through NATS, and results come back over gRPC. */
import type { BrokerAccess } from '../../shared/wire/broker.js';
import { nameOf, type RunStatus, type Version } from '../../shared/wire/protocol.js';
import type { Ticket } from '../../shared/work/ticket.js';
import type { WorkerLoad } from '../schedule/events.js';
import type { Inbox, Transport } from '../schedule/transport.js';
import { TicketQueue } from './queue.js';
import { serve, type Listener, type Service, type WorkCall } from './service.js';
import { Session, type Host } from './session.js';

const TICK_MS = 1000;

export interface ClusterSettings {
  readonly version: Version;
  readonly broker: BrokerAccess;
  readonly queue: string;
  readonly listener: Listener;
}

export class ClusterTransport implements Transport {
  private readonly queue: TicketQueue;
  private readonly sessions = new Set<Session>();
  private readonly workers = new Map<string, Session>();
  /** Of each task that is out, by id. */
  private readonly digests = new Map<string, Uint8Array>();
  private service: Service | undefined;
  private host: Host | undefined;
  private ticker: NodeJS.Timeout | undefined;
  private closed: Promise<void> | undefined;

  private constructor(private readonly settings: ClusterSettings) {
    this.queue = new TicketQueue(settings.broker, settings.queue);
  }

  /** Takes the port at once. The broker may come later. */
  static async listen(settings: ClusterSettings): Promise<ClusterTransport> {
    const transport = new ClusterTransport(settings);
    transport.service = await serve(settings.listener, {
      work: (call) => {
        transport.accept(call);
      },
      status: () => transport.status(),
      refused: (peer, reason) => transport.host?.inbox.observe({ type: 'refused', peer, reason }),
    });
    return transport;
  }

  get address(): string {
    return this.service?.address ?? '';
  }

  open(inbox: Inbox): void {
    this.host = this.hostFor(inbox);
    inbox.observe({ type: 'listening', address: this.address });
    this.queue.open(inbox);
    this.ticker = setInterval(() => {
      for (const session of this.sessions) session.tick();
      inbox.observe({ type: 'workers', workers: this.loads() });
    }, TICK_MS);
  }

  send(ticket: Ticket): void {
    this.digests.set(ticket.id, nameOf(ticket).digest);
    this.queue.add(ticket);
  }

  async close(): Promise<void> {
    await (this.closed ??= this.shutDown());
  }

  /** The queue goes last, or a worker would take its end for a fault of the broker. */
  private async shutDown(): Promise<void> {
    const state = this.status();
    const finished = state !== undefined && state.pointsDone === state.pointsTotal;
    this.host = undefined;
    clearInterval(this.ticker);
    for (const session of this.sessions) session.dismiss(finished);
    await this.service?.close();
    await this.queue.close();
  }

  private accept(call: WorkCall): void {
    if (this.host) this.sessions.add(new Session(call, this.host));
    else call.end();
  }

  private hostFor(inbox: Inbox): Host {
    const { settings, queue, sessions, workers, digests } = this;
    const tellCapacity = (): void => {
      const threads = [...workers.values()].reduce((sum, worker) => sum + worker.threads, 0);
      inbox.tell({ type: 'capacity', workers: workers.size, threads });
    };
    return {
      version: settings.version,
      queue: settings.queue,
      welcome: queue.place,
      inbox,
      join(session, wish): string {
        let name = wish;
        for (let count = 2; workers.has(name); count++) name = `${wish}#${count}`;
        workers.set(name, session);
        tellCapacity();
        return name;
      },
      leave(session): void {
        sessions.delete(session);
        if (workers.delete(session.name)) tellCapacity();
      },
      matches({ id, digest }): boolean {
        const issued = digests.get(id);
        return !issued || Buffer.compare(issued, Uint8Array.from(digest)) === 0;
      },
      taken(id): void {
        queue.forget(id);
      },
      stored(id): void {
        queue.forget(id);
        digests.delete(id);
      },
    };
  }

  private loads(): WorkerLoad[] {
    return [...this.workers.values()].map(({ name, threads, holding }) => {
      return { name, threads, busy: Math.min(holding.size, threads) };
    });
  }

  private status(): RunStatus | undefined {
    const report = this.host?.inbox.report();
    if (!report) return undefined;
    return {
      ...report.progress,
      release: this.settings.version.release,
      queue: this.settings.queue,
      tasksQueued: report.queued,
      tasksInFlight: report.inFlight,
      brokerConnected: this.queue.isConnected,
      workers: this.loads(),
    };
  }
}
