/**
 * The nodes of the rule over s, as an odd analytic function of their number. The step passes
 * smoothly from one stretch to the next, and grows geometrically along the tail.
 */
import { exp } from '../integral/elementary';
import { add, div, first, putScalar, scalarAt, second, splat, total } from '../lanes';

/** The step changes over about this many nodes, and along the tail grows by e over this many. */
const RAMP: f64 = 2.5;
const GROWTH: f64 = 4.5;

/** For each change of the step, the number of its node and its size. */
const MAX_CHANGES = 6;
const CHANGES = memory.data(MAX_CHANGES * 16, 16);
let changes = 0;

let firstStep: f64 = 1;
/** The step, the s and the node at which the stretches so far end. */
let lastStep: f64 = 1;
let lastPlace: f64 = 0;
let lastNode: f64 = 0;

/** What `findNode` leaves: s, and its derivative by the node's number. */
export let place: f64 = 0;
export let spacing: f64 = 0;

export function clearStretches(): void {
  changes = 0;
  lastPlace = 0;
  lastNode = 0;
}

/** Goes on with this step up to s = `end`, if that is still ahead. */
export function addStretch(step: f64, end: f64): void {
  if (end <= lastPlace) return;
  if (lastPlace == 0) {
    firstStep = step;
  } else if (step != lastStep) {
    putScalar(CHANGES, 2 * changes, lastNode);
    putScalar(CHANGES, 2 * changes++ + 1, step - lastStep);
  }
  lastNode += (end - lastPlace) / step;
  lastPlace = end;
  lastStep = step;
}

export function findNode(node: f64): void {
  const tail = bothWays(node, lastNode, GROWTH);
  place = firstStep * node + lastStep * GROWTH * (first(tail) - second(tail));
  spacing = firstStep + lastStep * total(tail);
  for (let index = 0; index < changes; index++) {
    const size = scalarAt(CHANGES, 2 * index + 1);
    const growth = bothWays(node, scalarAt(CHANGES, 2 * index), RAMP);
    const raised = add(splat(1), growth);
    place += size * RAMP * Math.log(first(raised) / second(raised));
    spacing += size * total(div(growth, raised));
  }
}

/** exp((±node − start)/length). */
function bothWays(node: f64, start: f64, length: f64): v128 {
  return exp(f64x2((node - start) / length, (-node - start) / length));
}
