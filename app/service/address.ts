import { isIPv4, isIPv6 } from 'node:net';

import { InputError } from '../../shared/text/errors.js';
import { quote } from '../../shared/text/suggest.js';

export interface Address {
  /** An IPv6 address is in brackets. */
  readonly host: string;
  readonly port: number;
}

/** HOST:PORT, or a port alone, which is one on loopback. */
export function parseAddress(text: string, flag: string): Address {
  const match = /^(?:([\w.-]+|\[([\da-f:.]+)\])?:)?(\d{1,5})$/i.exec(text.trim());
  const [, host = '127.0.0.1', version6, port] = (match ?? []) as (string | undefined)[];
  if (!match || Number(port) > 65_535 || (version6 !== undefined && !isIPv6(version6))) {
    const given = text.includes('@') ? '' : `, not ${quote(text)}`;
    throw new InputError(`${flag} must be HOST:PORT, as in 127.0.0.1:7420${given}.`);
  }
  return { host, port: Number(port) };
}

export function isLoopback({ host }: Address): boolean {
  return /^(localhost|\[::1\])$/i.test(host) || (isIPv4(host) && host.startsWith('127.'));
}
