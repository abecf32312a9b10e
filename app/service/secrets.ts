/** Reads tokens, keys and certificates. No message here may show what it has read. */
import { X509Certificate } from 'node:crypto';
import { createSecureContext } from 'node:tls';

import { InputError, messageOf } from '../../shared/text/errors.js';
import { readText } from '../input/text-file.js';
import { isLoopback, type Address } from './address.js';

const MAX_BYTES = 1024 * 1024;
const MAX_TOKEN_LENGTH = 1024;

export async function readFileOf(flag: string, path: string): Promise<string> {
  return readText(path, MAX_BYTES).catch((error: unknown) => {
    throw new InputError(`${flag} ${messageOf(error)}`);
  });
}

/** An empty variable counts as unset. */
export function variable(name: string): string | undefined {
  return process.env[name] === '' ? undefined : process.env[name];
}

export async function readToken(file: string | undefined): Promise<string | undefined> {
  const text =
    file === undefined ? variable('LANDAU_TOKEN') : await readFileOf('--token-file', file);
  const token = text?.trim();
  if (token === undefined || (/^[ -~]+$/.test(token) && token.length <= MAX_TOKEN_LENGTH))
    return token;
  throw new InputError(
    `the token in ${file ?? 'LANDAU_TOKEN'} must be one line of 1 to ${MAX_TOKEN_LENGTH} ASCII ` +
      'characters. `openssl rand -hex 32` makes one.',
  );
}

/** The token of a listener, which must have one if other machines can reach it. */
export async function readListenerToken(
  flag: string,
  address: Address,
  options: { readonly tokenFile?: string; readonly insecure?: boolean },
): Promise<string | undefined> {
  const token = await readToken(options.tokenFile);
  if (token !== undefined || isLoopback(address) || options.insecure) return token;
  throw new InputError(
    `${flag} ${address.host}:${address.port} is open to other machines, so it needs a token. ` +
      'Set LANDAU_TOKEN or give --token-file. On a network that you trust, give --insecure.',
  );
}

export async function readAuthority(flag: string, path?: string): Promise<string | undefined> {
  if (path === undefined) return undefined;
  const text = await readFileOf(flag, path);
  try {
    new X509Certificate(text);
  } catch {
    throw new InputError(`${flag} ${path}: this is not a certificate in PEM form.`);
  }
  return text;
}

/** The files of the flags `PREFIX-cert` and `PREFIX-key`. */
export async function readKeyPair(
  prefix: string,
  certFile?: string,
  keyFile?: string,
): Promise<{ cert: string; key: string } | undefined> {
  if (certFile === undefined && keyFile === undefined) return undefined;
  const both = `${prefix}-cert and ${prefix}-key`;
  if (certFile === undefined || keyFile === undefined) throw new InputError(`give both ${both}.`);
  const cert = await readFileOf(`${prefix}-cert`, certFile);
  const key = await readFileOf(`${prefix}-key`, keyFile);
  try {
    createSecureContext({ cert, key });
  } catch {
    throw new InputError(
      `${both} must be a certificate and its key, in PEM form, with no passphrase.`,
    );
  }
  return { cert, key };
}
