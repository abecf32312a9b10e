import { createRequire } from 'node:module';

/** The version of this package. */
export const RELEASE = (createRequire(import.meta.url)('#package') as { version: string }).version;
