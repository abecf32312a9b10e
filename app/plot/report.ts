/** One HTML page with every figure inline. It has no script and asks for nothing else. */
import { formatCount } from '../../shared/format.js';
import { RELEASE } from '../../shared/release.js';
import { countPoints } from '../../shared/scan/scan.js';
import type { Results } from '../output/results.js';
import { SIGNATURE } from '../output/signature.js';

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #111; background: #fff;
  max-width: 1020px; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { margin-top: 3rem; border-bottom: 1px solid #bbb; }
th { text-align: left; padding-right: 2rem; vertical-align: top; }
nav ul { display: flex; flex-wrap: wrap; gap: 0 1.5rem; list-style: none; padding: 0; }
figure { margin: 2rem 0; break-inside: avoid; }
svg { max-width: 100%; height: auto; }
.notice { border-left: 4px solid #d55e00; padding-left: 1rem; }`;

export interface Section {
  readonly heading: string;
  readonly svgs: readonly string[];
}

export function reportOf(
  results: Results,
  sections: readonly Section[],
  notices: readonly string[],
): string {
  const links = sections.map(
    ({ heading }, i) => `<li><a href="#sheet-${i}">${text(heading)}</a></li>`,
  );
  const bodies = sections.flatMap(({ heading, svgs }, i) => [
    `<h2 id="sheet-${i}">${text(heading)}</h2>`,
    ...svgs.map((svg) => `<figure>${svg}</figure>`),
  ]);
  return `<!doctype html>
<!-- ${SIGNATURE} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>Vacuum polarization form factors</title>
<style>${STYLE}</style>
</head>
<body>
<h1>Vacuum polarization form factors</h1>
${notices.map((notice) => `<p class="notice">${text(notice)}</p>`).join('\n')}
<table>
${factsOf(results)
  .map(([name, value]) => `<tr><th>${name}</th><td>${text(value)}</td></tr>`)
  .join('\n')}
</table>
<p>The form factors are dimensionless, and defined in arXiv:1304.3655.</p>
<nav><ul>${links.join('\n')}</ul></nav>
${bodies.join('\n')}
</body>
</html>
`;
}

function factsOf({ scan, pointsDone, statusCounts, releases }: Results): [string, string][] {
  const statuses = [...statusCounts].map(([status, count]) => `${formatCount(count)} ${status}`);
  return [
    ['Method', scan.method],
    ['Coupling α', String(scan.alpha)],
    ['Points', `${formatCount(pointsDone)} of ${formatCount(countPoints(scan))}`],
    ['Status', statuses.join(', ') || 'none yet'],
    ['Computed by', `landau-grid ${releases.join(', ')}`],
    ['Drawn by', `landau-grid ${RELEASE}`],
  ];
}

function text(plain: string): string {
  return plain.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
}
