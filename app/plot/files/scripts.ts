/**
 * Puts the viewer into a page. The browser runs the same built modules that drew the figures here.
 * Each becomes a data: address in an import map, under its path in the package.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, posix } from 'node:path';

const { resolve } = createRequire(import.meta.url);

const VIEWER = 'app/plot/viewer/viewer.js';
const RELATIVE_IMPORT = /(?<=from ')\.[^']+(?=')/g;
/** Vega's build for browsers sets a global. These are the names that the modules import. */
const VEGA_MODULE = 'export const { View, parse, scale, scheme } = vega;';

export function viewerScripts(): string {
  const imports: Record<string, string> = { vega: addressOf(VEGA_MODULE) };
  const paths = new Set([VIEWER]);
  for (const path of paths) {
    const source = readFileSync(resolve(`#built/${path}`), 'utf8');
    const linked = source.replace(RELATIVE_IMPORT, (relative) => {
      const imported = posix.join(posix.dirname(path), relative);
      paths.add(imported);
      return imported;
    });
    imports[path] = addressOf(linked);
  }
  const vega = dirname(resolve('vega'));
  return `<script>/*\n${readFileSync(join(vega, '../LICENSE'), 'utf8')}*/
${readFileSync(join(vega, 'vega.min.js'), 'utf8').replace(/^\/\/# sourceMappingURL.*/m, '')}</script>
<script type="importmap">${JSON.stringify({ imports })}</script>
<script type="module">import '${VIEWER}';</script>`;
}

function addressOf(source: string): string {
  return `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`;
}
