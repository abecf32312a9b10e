/** ESLint rules for the layout of the source. Imports of types and dynamic imports count too. */
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';

import typescript from 'typescript';

const SOURCES = ['app', 'coordinator', 'shared', 'worker'];

/** Every relative import under a root, as paths with forward slashes. */
export function readImports(root) {
  return SOURCES.filter((top) => existsSync(join(root, top)))
    .flatMap((top) =>
      readdirSync(join(root, top), { recursive: true }).map((name) => slashed(join(top, name))),
    )
    .filter((file) => file.endsWith('.ts'))
    .flatMap((from) =>
      typescript
        .preProcessFile(readFileSync(join(root, from), 'utf8'))
        .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
        .map(({ fileName, pos }) => {
          const to = posix.join(posix.dirname(from), fileName).replace(/(\.js)?$/, '.ts');
          return { from, to, position: pos };
        }),
    );
}

/** Each says between which two things an import runs. */
const VIEWS = [
  // The two files or folders that lie side by side in the deepest folder that holds both ends.
  ({ from, to }) => {
    const [ours, theirs] = [from.split('/'), to.split('/')];
    const depth = ours.findIndex((name, index) => name !== theirs[index]) + 1;
    return [ours, theirs].map((names) => names.slice(0, depth).join('/'));
  },
  // The folders in which the two files lie, so that a folder and its own subfolder count.
  ({ from, to }) => [posix.dirname(from), posix.dirname(to)],
];

/** The imports that lie on a cycle, each with the shortest one. */
export function findCycles(imports) {
  return VIEWS.flatMap((view) => {
    const edges = imports.map((one) => [one, ...view(one)]).filter(([, from, to]) => from !== to);
    const graph = new Map(edges.map(([, from]) => [from, new Set()]));
    for (const [, from, to] of edges) graph.get(from).add(to);
    return edges.flatMap(([one, from, to]) => {
      const back = shortestPath(graph, to, from);
      return back ? [{ ...one, cycle: [from, ...back] }] : [];
    });
  });
}

function shortestPath(graph, from, to) {
  const paths = new Map([[from, [from]]]);
  for (const [node, path] of paths) {
    if (node === to) return path;
    for (const next of graph.get(node) ?? [])
      if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return undefined;
}

const slashed = (path) => path.split(sep).join('/');

/** An editor keeps ESLint running, so the graph is read again after this long. */
const FRESH_MS = 30_000;
let known = { at: -Infinity, cycles: [] };

const noCycle = {
  create({ cwd, filename, sourceCode, report }) {
    if (Date.now() - known.at > FRESH_MS) {
      known = { at: Date.now(), cycles: findCycles(readImports(cwd)) };
    }
    const file = slashed(relative(cwd, filename));
    return {
      Program() {
        for (const { position, cycle } of known.cycles.filter(({ from }) => from === file)) {
          const loc = sourceCode.getLocFromIndex(Math.min(position, sourceCode.text.length));
          report({ loc, message: `This import is part of a cycle: ${cycle.join(' → ')}.` });
        }
      },
    };
  },
};

const noLooseFile = {
  create: ({ report }) => ({
    Program(node) {
      report({
        node,
        message: 'Only an entry point stands beside the folders. Move this into one.',
      });
    },
  }),
};

export default { rules: { 'no-cycle': noCycle, 'no-loose-file': noLooseFile } };
