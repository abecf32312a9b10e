import { nkeys } from 'nats';

const base64 = (data: string | Uint8Array) => Buffer.from(data).toString('base64url');

function issue(signer, subject, nats: object) {
  const claims = { iss: signer.getPublicKey(), sub: subject.getPublicKey(), iat: 1, jti: 'test' };
  const parts = [
    { typ: 'JWT', alg: 'ed25519-nkey' },
    { ...claims, nats: { ...nats, version: 2 } },
  ];
  const text = parts.map((part) => base64(JSON.stringify(part))).join('.');
  return `${text}.${base64(signer.sign(Buffer.from(text)))}`;
}

/** What `nsc` would make: a broker's configuration, and the credentials file of its one user. */
export function operatorMode() {
  const [operator, user] = [nkeys.createOperator(), nkeys.createUser()];
  const [system, account] = [nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, mem_storage: -1, streams: -1, consumer: -1 };
  const config = `
    operator: "${issue(operator, operator, { type: 'operator' })}"
    system_account: ${system.getPublicKey()}
    resolver: MEMORY
    resolver_preload {
      ${system.getPublicKey()}: "${issue(operator, system, { type: 'account' })}"
      ${account.getPublicKey()}: "${issue(operator, account, { type: 'account', limits })}"
    }`;
  const block = (name: string, text: string) =>
    `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
  const creds =
    block('NATS USER JWT', issue(account, user, { type: 'user', ...unlimited })) +
    block('USER NKEY SEED', Buffer.from(user.getSeed()).toString());
  return { config, creds };
}
