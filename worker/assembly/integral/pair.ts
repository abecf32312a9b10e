/** Arithmetic on two doubles at once. Only operations that round alike on every processor. */

export function both(x: f64): v128 {
  return f64x2.splat(x);
}

export function add(x: v128, y: v128): v128 {
  return f64x2.add(x, y);
}

export function sub(x: v128, y: v128): v128 {
  return f64x2.sub(x, y);
}

export function mul(x: v128, y: v128): v128 {
  return f64x2.mul(x, y);
}

export function div(x: v128, y: v128): v128 {
  return f64x2.div(x, y);
}

export function square(x: v128): v128 {
  return f64x2.mul(x, x);
}

export function negate(x: v128): v128 {
  return f64x2.neg(x);
}

export function first(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

export function second(x: v128): f64 {
  return f64x2.extract_lane(x, 1);
}

export function total(x: v128): f64 {
  return first(x) + second(x);
}
