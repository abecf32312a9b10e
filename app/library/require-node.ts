/** The library's first import, so that an old Node is refused before it fails on something else. */
import { LandauError } from '../../shared/text/errors.js';
import { refusalOfNode } from '../../shared/text/node-version.js';

const refusal = refusalOfNode(process.versions.node);
if (refusal) throw new LandauError(refusal);
