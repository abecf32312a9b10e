// Arithmetic on two doubles at once, with only operations that round alike on every processor.

export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function square(a: v128): v128 {
  return f64x2.mul(a, a);
}

/** sum + a·b, rounded twice. A fused form would round differently from host to host. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function choose(mask: v128, ifSet: v128, otherwise: v128): v128 {
  return v128.bitselect(ifSet, otherwise, mask);
}

export function firstLanes(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 0, 2);
}

export function secondLanes(a: v128, b: v128): v128 {
  return f64x2.shuffle(a, b, 1, 3);
}

export function first(a: v128): f64 {
  return f64x2.extract_lane(a, 0);
}

export function second(a: v128): f64 {
  return f64x2.extract_lane(a, 1);
}

export function total(a: v128): f64 {
  return first(a) + second(a);
}

/** The vector at `index` of an array of vectors. */
export function at(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 4));
}

export function put(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 4), value);
}

/** The double at `index` of an array of doubles. */
export function scalarAt(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function putScalar(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

/** The doubles at `index` and `index + 1`. */
export function pairAt(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 3));
}
