/** A pool with a process in place of each thread, since `ulimit -v` holds for each process apart. */
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';

import { addressLimit, CHECK_BOUNDS } from './address-space.js';
import type { Performed } from './perform.js';
import type { Reply } from './process.js';

const PAGE_BYTES = 65_536;
const MAX_PAGES = 65_536;
/** V8 reserves all that a memory may grow to, so each kernel gets only a share of the limit. */
const KERNEL_SHARE = 1 / 12;

export class ProcessPool {
  /** A place for each process. A task takes the first that is free, and starts it if need be. */
  private readonly children: (ChildProcess | undefined)[] = [];
  private readonly free: number[];
  private readonly waiting: ((place: number) => void)[] = [];
  private isClosed = false;

  constructor(readonly threads: number) {
    this.free = Array.from({ length: threads }, (_, place) => place);
  }

  async run(task: Uint8Array): Promise<Performed> {
    const place = this.free.pop() ?? (await new Promise<number>((go) => this.waiting.push(go)));
    try {
      if (this.isClosed) throw new Error('the pool is closed');
      const known = this.children[place];
      return await ask((this.children[place] = known?.connected ? known : start()), task);
    } finally {
      const next = this.waiting.shift();
      if (next) next(place);
      else this.free.push(place);
    }
  }

  close(): Promise<void> {
    this.isClosed = true;
    for (const child of this.children) child?.kill('SIGKILL');
    return Promise.resolve();
  }
}

function start(): ChildProcess {
  const pages = Math.min(MAX_PAGES, Math.floor((addressLimit() * KERNEL_SHARE) / PAGE_BYTES));
  const child = fork(createRequire(import.meta.url).resolve('#built/worker/process.js'), {
    execArgv: [CHECK_BOUNDS, `--wasm-max-mem-pages=${pages}`],
    // The C library would reserve 64 MB for each of Node's own threads.
    env: { ...process.env, MALLOC_ARENA_MAX: '1' },
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  // `ask` reports those that matter.
  return child.on('error', () => undefined);
}

async function ask(child: ChildProcess, task: Uint8Array): Promise<Performed> {
  const settled = new AbortController();
  const { signal } = settled;
  const death = once(child, 'exit', { signal }).then(([code, killer]): Reply => {
    return { failure: `its process ended with ${String(killer ?? code)}, under ulimit -v` };
  });
  const answer = once(child, 'message', { signal }).then(([reply]) => reply as Reply);
  if (child.connected) child.send(task);
  const reply = await Promise.race([answer, death]).finally(() => {
    settled.abort();
  });
  if ('failure' in reply) throw new Error(reply.failure);
  return reply.performed;
}
