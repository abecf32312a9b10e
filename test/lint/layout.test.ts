import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

import { scratch } from '../support/scratch.js';
import { findCycles, readImports } from './layout.mjs';

function cyclesOf(files) {
  const root = scratch();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, 'app', name)), { recursive: true });
    writeFileSync(join(root, 'app', name), text);
  }
  return findCycles(readImports(root)).map(({ cycle }) => cycle.join(' '));
}

test.each([
  ['files, by a type', { 'a.ts': "import './b.js'", 'b.ts': "import type { A } from './a.js'" }],
  ['folders', { 'x/a.ts': "import '../y/b.js'", 'y/deep/c.ts': "import('../../x/d.js')" }],
  ['a folder and its own', { 'a.ts': "export * from './x/b.js'", 'x/c.ts': "import '../d.js'" }],
])('the linter finds a cycle between %s', (_, files) => {
  expect(cyclesOf(files)).toHaveLength(2);
});

test('the linter lets two imports meet', () => {
  const files = { 'a.ts': "import './x/b.js'; import './y/c.js'", 'x/b.ts': "import '../y/c.js'" };
  expect(cyclesOf(files)).toEqual([]);
});
