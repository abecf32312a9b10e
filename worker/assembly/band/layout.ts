export const DOUBLE = 8;
export const VECTOR = 16;

/** The highest order of a filter. */
export const MAX_ORDER = 40;
/** One double for each tap, and a vector of zeros after the last. */
export const TAPS_BYTES = (2 * MAX_ORDER + 2) * DOUBLE;

/** The most levels of one row. The open levels of a steep band need at most 3,000. */
export const MAX_LEVELS = 4096;
export const ROW_BYTES = (MAX_LEVELS + 8) * DOUBLE;
