/** Compiles every kernel into dist/worker/. One process does it, since the compiler is slow to start. */
import asc from 'assemblyscript/asc';

/** The names stay in, for `perf`. Warning 112 is about vectors in exported functions. */
const FLAGS =
  '--enable simd --runtime stub -O3 --noAssert --debug --disableWarning 112 --use abort=';

const KERNELS = {
  sum: '--uncheckedBehavior always',
  band: '--uncheckedBehavior always',
  integral: '--uncheckedBehavior default',
  smooth: '--uncheckedBehavior default',
};

for (const [name, own] of Object.entries(KERNELS)) {
  const line = `worker/assembly/${name}/index.ts --outFile dist/worker/${name}.wasm ${FLAGS} ${own}`;
  const { error } = await asc.main(line.split(' '), { stderr: process.stderr });
  if (error) process.exit(1);
}
