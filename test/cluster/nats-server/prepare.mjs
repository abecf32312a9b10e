/** Fetches the tests' broker during `npm install` in a clone, so that `npm test` needs no network. */
import { brokerBinary } from './binary.mjs';

// npm sets the first while it builds a package that is being installed from a git URL.
const isForUse = process.env._PACOTE_NO_PREPARE_ || process.env.npm_config_global === 'true';
if (!isForUse) brokerBinary();
