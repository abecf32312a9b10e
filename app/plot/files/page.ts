import { gzipSync } from 'node:zlib';

import { SIGNATURE } from '../../results/signature.js';
import type { Figure } from '../figure/figure.js';
import { packFigures } from '../figure/pack.js';
import { viewerScripts } from './scripts.js';

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #111; background: #fff;
  max-width: 1020px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { margin-top: 3rem; border-bottom: 1px solid #bbb; }
th { text-align: left; padding-right: 2rem; vertical-align: top; }
nav ul { display: flex; flex-wrap: wrap; gap: 0 1.5rem; list-style: none; padding: 0; }
figure { margin: 2rem 0; break-inside: avoid; }
svg { max-width: 100%; height: auto; }
.notice { border-left: 4px solid #d55e00; padding-left: 1rem; }
figure { cursor: crosshair; user-select: none; }
#values, #selection { position: fixed; pointer-events: none; }
#values { background: #fff; border: 1px solid #555; padding: 0.2rem 0.5rem; font-size: 14px;
  white-space: pre; }
#selection { background: #0072b226; border: 1px solid #0072b2; }
@media print { .hint { display: none; } }`;

/** Vega compiles its expressions to functions, and the viewer's modules are data: addresses. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; " +
  "script-src 'unsafe-inline' 'unsafe-eval' data:";

/** A page that may ask for nothing beyond itself. Without scripts it still shows its figures. */
export function pageOf(title: string, body: string): string {
  return `<!doctype html>
<!-- ${SIGNATURE} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>${escapeHtml(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeHtml(title)}</h1>
<p class="hint">Point at a figure for its values. Drag to zoom in, and double-click to go back.</p>
${body}
<div id="values" role="tooltip" hidden></div>
<div id="selection" hidden></div>
${viewerScripts()}
</body>
</html>
`;
}

/** The picture, and the numbers from which the viewer draws it again. */
export function figureElement(svg: string, figures: readonly Figure[]): string {
  const packed = gzipSync(packFigures(figures)).toString('base64');
  return `<figure data-figures="${packed}">${svg}</figure>`;
}

export function escapeHtml(plain: string): string {
  return plain.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
