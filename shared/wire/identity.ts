import { checkServerIdentity, type PeerCertificate } from 'node:tls';

/**
 * Accepts a certificate that names one of these HOST:PORT. Both client libraries mishandle a host
 * that is an IP address: NATS looks for "localhost", and gRPC sends it as a server name, which TLS
 * forbids.
 */
export function identityCheck(
  addresses: readonly string[],
): (name: string, certificate: PeerCertificate) => Error | undefined {
  return (_, certificate) => {
    const errors = addresses.map((address) => checkServerIdentity(hostOf(address), certificate));
    return errors.includes(undefined) ? undefined : errors[0];
  };
}

export function hostOf(address: string): string {
  return address.replace(/^\[|]?:\d+$/g, '');
}
