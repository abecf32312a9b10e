import type { BrokerAccess } from '../../shared/wire/broker.js';
import { InputError } from '../../shared/text/errors.js';
import type { ClusterOptions } from './options.js';
import { readAuthority, readFileOf, readKeyPair, variable } from './secrets.js';

const NATS_PORT = '4222';

interface Server {
  readonly address: string;
  readonly isTls: boolean;
  readonly user: string;
  readonly password: string;
}

/** Credentials in a URL are taken out of it here, before anything can log it. */
export async function readBrokerAccess(options: ClusterOptions): Promise<BrokerAccess> {
  const servers = options.nats.split(',').map(parseServer);
  const ca = await readAuthority('--nats-ca', options.natsCa);
  const pair = await readKeyPair('--nats', options.natsCert, options.natsKey);
  const isTls = ca !== undefined || pair !== undefined || servers.some((server) => server.isTls);
  return {
    servers: servers.map((server) => server.address),
    ...loginOf(servers.find((server) => server.user !== '')),
    creds: await readCreds(options.natsCreds),
    tls: isTls ? { ca, ...pair } : undefined,
  };
}

function parseServer(text: string): Server {
  try {
    const url = new URL(text.includes('://') ? text.trim() : `nats://${text.trim()}`);
    const isBare = url.hostname !== '' && /^\/?$/.test(url.pathname + url.search + url.hash);
    if (isBare && /^(nats|tls):$/.test(url.protocol)) {
      return {
        address: `${url.hostname}:${url.port || NATS_PORT}`,
        isTls: url.protocol === 'tls:',
        user: decodeURIComponent(url.username),
        password: decodeURIComponent(url.password),
      };
    }
  } catch {
    // The message below does not repeat the text, which may hold a password.
  }
  throw new InputError(
    '--nats must be nats://HOST:PORT or tls://HOST:PORT, or several with commas.',
  );
}

/** As in other NATS tools, a user with no password in a URL is a token. */
function loginOf(server?: Server): Pick<BrokerAccess, 'user' | 'password' | 'token'> {
  const password = server?.password || variable('LANDAU_NATS_PASSWORD');
  const user = server?.user ?? variable('LANDAU_NATS_USER');
  if (user !== undefined && password !== undefined) return { user, password };
  if (server) return { token: server.user };
  if (user === undefined && password === undefined) return { token: variable('LANDAU_NATS_TOKEN') };
  throw new InputError('set both LANDAU_NATS_USER and LANDAU_NATS_PASSWORD.');
}

async function readCreds(path?: string): Promise<string | undefined> {
  if (path === undefined) return undefined;
  const text = await readFileOf('--nats-creds', path);
  if (/BEGIN NATS USER JWT[^]*BEGIN USER NKEY SEED/.test(text)) return `${text.trimEnd()}\n`;
  throw new InputError(`--nats-creds ${path}: this is not a NATS credentials file.`);
}
