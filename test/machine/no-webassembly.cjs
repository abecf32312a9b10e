/** Loaded with --require. Every thread then fails to start a kernel, as on a host short of memory. */
WebAssembly.Instance = function () {
  throw new RangeError('Cannot allocate Wasm memory for new instance');
};
