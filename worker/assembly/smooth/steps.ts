/**
 * The nodes of the rule over s, as an odd analytic function of their number. The step is `plain`
 * but in two places, where it is `fine`: at the bend, where the path reaches the first pole, and
 * beyond the knee, where the imaginary part dies. It then grows geometrically along the tail, which
 * is a power series in y.
 */

/** The step changes over about this many nodes. */
const RAMP: f64 = 2.5;
const GROWTH: f64 = 4.5;

let plain: f64 = 1;
let fine: f64 = 1;

/** The numbers of the nodes at which the step changes. */
let bendStart: f64 = 0;
let bendEnd: f64 = 0;
let kneeStart: f64 = 0;
let tailStart: f64 = 0;

export function chooseSteps(newPlain: f64, newFine: f64, bend: f64, knee: f64): void {
  plain = newPlain;
  fine = newFine;
  const kneeFrom = max(0, knee - 0.5);
  const bendFrom = min(kneeFrom, max(0, bend - 1.3));
  const bendTo = min(kneeFrom, bend + 0.6);
  bendStart = bendFrom / plain;
  bendEnd = bendStart + (bendTo - bendFrom) / fine;
  kneeStart = bendEnd + (kneeFrom - bendTo) / plain;
  tailStart = kneeStart + (fine < 0.6 * plain ? 2.1 : 2.9) / fine;
}

export function placeOf(node: f64): f64 {
  const tail = 2 * GROWTH * Math.exp(-tailStart / GROWTH) * Math.sinh(node / GROWTH);
  if (fine == plain) return plain * (node + tail);
  const fineNodes =
    countPast(bendStart, node) - countPast(bendEnd, node) + countPast(kneeStart, node);
  return plain * (node - fineNodes) + fine * (fineNodes + tail);
}

/** The derivative of `placeOf`. */
export function stepAt(node: f64): f64 {
  const tail = 2 * Math.exp(-tailStart / GROWTH) * Math.cosh(node / GROWTH);
  if (fine == plain) return plain * (1 + tail);
  const fineShare = isPast(bendStart, node) - isPast(bendEnd, node) + isPast(kneeStart, node);
  return plain * (1 - fineShare) + fine * (fineShare + tail);
}

/** A smooth form of max(0, node − start), made odd. */
function countPast(start: f64, node: f64): f64 {
  return (
    RAMP * Math.log((1 + Math.exp((node - start) / RAMP)) / (1 + Math.exp((-node - start) / RAMP)))
  );
}

/** The derivative of `countPast`. */
function isPast(start: f64, node: f64): f64 {
  return 1 / (1 + Math.exp((start - node) / RAMP)) + 1 / (1 + Math.exp((start + node) / RAMP));
}
