import { PLAN_VERSION } from '../../coordinator/plan/block.js';
import { PROTOCOL_VERSION, type Version } from '../../shared/wire/protocol.js';
import { RELEASE } from '../../shared/text/release.js';

/** The numerics bring their own elementary functions, so the host and its Node do not matter. */
export const VERSION: Version = {
  protocol: PROTOCOL_VERSION,
  plan: PLAN_VERSION,
  release: RELEASE,
};
