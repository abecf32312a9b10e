import { RELEASE } from '../../shared/text/release.js';
import { PROTOCOL_VERSION, type Version } from '../../shared/wire/protocol.js';
import { BITS } from '../../shared/work/pins.js';

/** The numerics bring their own elementary functions, so the host and its Node do not matter. */
export const VERSION: Version = { protocol: PROTOCOL_VERSION, bits: BITS, release: RELEASE };
