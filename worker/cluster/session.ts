import { isIP } from 'node:net';

import { Client, credentials, Metadata, status } from '@grpc/grpc-js';
import type { ClientDuplexStream, StatusObject } from '@grpc/grpc-js';

import { hostOf, identityCheck } from '../../shared/wire/identity.js';
import { asBuffer, coordinatorMessages, workerMessages } from '../../shared/wire/protocol.js';
import { HEARTBEAT_SECONDS, WORK_PATH } from '../../shared/wire/protocol.js';
import type {
  CoordinatorMessage,
  Hello,
  Welcome,
  WorkerMessage,
} from '../../shared/wire/protocol.js';
import { LandauError } from '../../shared/text/errors.js';
import { FINISHED, type WorkerObserver } from '../events.js';

const WELCOME_MS = 10_000;

const CHANNEL_OPTIONS = {
  // Each attempt has a channel of its own, so gRPC's back-off of up to two minutes never applies.
  'grpc.use_local_subchannel_pool': 1,
  'grpc.keepalive_time_ms': 5000,
  'grpc.keepalive_timeout_ms': 10_000,
  // Compute nodes often name a web proxy, which cannot reach the coordinator.
  'grpc.enable_http_proxy': 0,
  'grpc.service_config_disable_resolution': 1,
  'grpc.enable_channelz': 0,
  // A retry would keep a copy of each result, and the coordinator issues lost tasks again anyway.
  'grpc.enable_retries': 0,
};

export interface CoordinatorAccess {
  readonly address: string;
  readonly token?: string;
  /** If this is present, the connection is encrypted. Without `ca`, Node's own roots are trusted. */
  readonly tls?: { readonly ca?: string };
}

export interface Ending {
  readonly reason: string;
  /** Whether the run is complete. */
  readonly finished: boolean;
  /** Set if trying again cannot help. */
  readonly refusal?: LandauError;
}

/** One call to the coordinator, for one run. */
export class Session {
  /** Undefined if the call ended first. */
  readonly welcome: Promise<Welcome | undefined>;
  readonly ended: Promise<Ending>;
  private readonly call: ClientDuplexStream<WorkerMessage, CoordinatorMessage>;
  private farewell: CoordinatorMessage['farewell'];
  isOpen = true;
  isWelcomed = false;
  private isLeaving = false;
  private receiptsDue = 0;

  constructor(access: CoordinatorAccess, hello: Hello, observe: WorkerObserver) {
    const client = connect(access);
    const metadata = new Metadata();
    if (access.token !== undefined) metadata.set('authorization', `Bearer ${access.token}`);
    const call = client.makeBidiStreamRequest<WorkerMessage, CoordinatorMessage>(
      WORK_PATH,
      (message) => asBuffer(workerMessages.encode(message)),
      (bytes) => coordinatorMessages.decode(bytes),
      metadata,
    );
    this.call = call;
    const deadline = setTimeout(this.cancel, WELCOME_MS);
    const heart = setInterval(this.send, 1000 * HEARTBEAT_SECONDS, { heartbeat: {} });

    // The status says all that the error does. It may come before the last messages are read.
    call.on('error', () => undefined);
    const outcome = new Promise<StatusObject>((resolve) => call.on('status', resolve));
    const allRead = new Promise((resolve) => call.on('end', resolve));
    this.ended = Promise.all([outcome, allRead]).then(([last]) => {
      this.isOpen = false;
      clearTimeout(deadline);
      clearInterval(heart);
      client.close();
      return this.isWelcomed ? endingOf(last, this.farewell) : failureToJoin(last, access);
    });

    this.welcome = new Promise((resolve) => {
      void this.ended.then(() => {
        resolve(undefined);
      });
      call.on('data', ({ welcome, receipt, farewell }: CoordinatorMessage) => {
        clearTimeout(deadline);
        this.isWelcomed = true;
        if (welcome) resolve(welcome);
        if (farewell) this.farewell = farewell;
        if (!receipt) return;
        observe({ type: 'answered', task: receipt.id, verdict: receipt.verdict });
        this.receiptsDue--;
        if (this.isLeaving) this.leave();
      });
    });
    this.send({ hello });
  }

  /** Does nothing once the call has ended: the coordinator then issues the task again. */
  readonly send = (message: WorkerMessage): void => {
    if (!this.isOpen) return;
    if (message.computed) this.receiptsDue++;
    this.call.write(message);
  };

  /** Ends the call once each result has its receipt. */
  leave(): void {
    this.isLeaving = true;
    if (!this.isOpen || this.receiptsDue > 0) return;
    this.isOpen = false;
    this.call.end();
  }

  readonly cancel = (): void => {
    this.call.cancel();
  };
}

function connect({ address, tls }: CoordinatorAccess): Client {
  const target = `dns:${address}`;
  if (!tls) return new Client(target, credentials.createInsecure(), CHANNEL_OPTIONS);
  const roots = tls.ca === undefined ? null : Buffer.from(tls.ca);
  const check = { checkServerIdentity: identityCheck([address]) };
  const name = isIP(hostOf(address)) ? { 'grpc.ssl_target_name_override': 'landau' } : {};
  return new Client(target, credentials.createSsl(roots, null, null, check), {
    ...CHANNEL_OPTIONS,
    ...name,
  });
}

function endingOf({ details }: StatusObject, farewell: CoordinatorMessage['farewell']): Ending {
  if (!farewell) return { finished: false, reason: details };
  const { finished } = farewell;
  return { finished, reason: finished ? FINISHED : 'the run was stopped' };
}

function failureToJoin(
  { code, details }: StatusObject,
  { address, tls }: CoordinatorAccess,
): Ending {
  const refuse = (text: string): Ending => {
    const refusal = new LandauError(`the coordinator at ${address} ${text}`);
    return { finished: false, reason: refusal.message, refusal };
  };
  if (code === status.UNAUTHENTICATED) {
    return refuse('refused the token. Give both the same LANDAU_TOKEN or --token-file.');
  }
  if (code === status.FAILED_PRECONDITION) return refuse(`turned this worker away: ${details}`);
  if (tls && /certificate|altnames|wrong version number/i.test(details)) {
    return refuse(`failed the TLS handshake. Check --tls-ca and its --tls-cert. ${details}`);
  }
  const cause = /Last error: (?:Error: )?(.+?)\.? Resolution note/.exec(details)?.[1] ?? details;
  const mayNeedTls = !tls && /dropped|reset|protocol error/i.test(cause);
  return {
    finished: false,
    reason: mayNeedTls ? `${cause}. If it uses TLS, give --tls-ca.` : cause,
  };
}
