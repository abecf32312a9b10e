/** What both sides know of NATS: how to ask for a connection, and what a failure means. */
import { credsAuthenticator, type ConnectionOptions } from 'nats';

import { codeOf, LandauError, messageOf } from '../text/errors.js';
import { identityCheck } from './identity.js';

export interface BrokerAccess {
  /** HOST:PORT of each server. They hold no secret, so they may be logged. */
  readonly servers: readonly string[];
  readonly user?: string;
  readonly password?: string;
  readonly token?: string;
  /** The text of a NATS credentials file. */
  readonly creds?: string;
  /** PEM texts. If this is present, the connection must be encrypted. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
}

export const RECONNECT_MS = 250;

/**
 * The client's own reconnection is off. A broker that comes back may have lost anything, so each
 * side starts afresh on a new connection, for as long as it takes.
 */
export function connectionOptions(access: BrokerAccess, name: string): ConnectionOptions {
  const { servers, user, password, token, creds, tls } = access;
  const check = { checkServerIdentity: identityCheck(servers) };
  return {
    servers: [...servers],
    name,
    user,
    pass: password,
    token,
    authenticator: creds === undefined ? undefined : credsAuthenticator(Buffer.from(creds)),
    tls: tls && { ...tls, ...check },
    reconnect: false,
    // The system's resolver knows /etc/hosts and the search domains, and the client's does not.
    resolve: false,
    timeout: 3000,
    pingInterval: 3000,
    maxPingOut: 3,
  };
}

/** A failure that waiting will not cure, with its cure. */
export function refusalOf(error: unknown, { servers }: BrokerAccess): LandauError | undefined {
  const refusal = (text: string): LandauError =>
    new LandauError(`the broker at ${servers.join(', ')} ${text}`);
  const code = codeOf(error) ?? '';
  if (/^(AUTHORIZATION_VIOLATION|BAD_CREDS|BAD_AUTHENTICATION)$/.test(code)) {
    return refusal(
      'refused the credentials. Set LANDAU_NATS_USER and LANDAU_NATS_PASSWORD, ' +
        'or LANDAU_NATS_TOKEN, or give --nats-creds.',
    );
  }
  if (code === 'SERVER_OPT_NA') return refusal('offers no TLS. Turn it on in nats-server.');
  if (/CERT|TLS|SSL|SIGNATURE/.test(code)) {
    return refusal(
      `failed the TLS handshake: ${messageOf(error)}. Check --nats-ca, --nats-cert and --nats-key.`,
    );
  }
  return undefined;
}
