import { createHash, timingSafeEqual } from 'node:crypto';

/**
 * Whether an `authorization` header holds this bearer token. Digests have one length, so the
 * comparison takes the same time for any guess.
 */
export function showsToken(authorization: string | undefined, token: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  const shown = /^Bearer (.*)$/i.exec(authorization ?? '')?.[1] ?? '';
  return timingSafeEqual(digest(shown), digest(token));
}
