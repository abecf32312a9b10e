/** The report of a run: its facts, and every figure inline. */
import { formatCount } from '../../shared/text/format.js';
import { RELEASE } from '../../shared/text/release.js';
import { countPoints } from '../../shared/scan/scan.js';
import type { Results } from '../results/results.js';
import { escapeHtml, pageOf } from './files/page.js';

const OPTICS_TITLE = 'Optics of the magnetized vacuum';

export interface Section {
  readonly heading: string;
  readonly elements: readonly string[];
}

export function reportOf(
  results: Results<unknown>,
  sections: readonly Section[],
  notices: readonly string[],
): string {
  const hasFactors = 'N0_re' in results.columns;
  const links = sections.map(
    ({ heading }, i) => `<li><a href="#sheet-${i}">${escapeHtml(heading)}</a></li>`,
  );
  const bodies = sections.flatMap(({ heading, elements }, i) => [
    `<h2 id="sheet-${i}">${escapeHtml(heading)}</h2>`,
    ...elements,
  ]);
  const body = `${notices.map((notice) => `<p class="notice">${escapeHtml(notice)}</p>`).join('\n')}
<table>
${factsOf(results)
  .map(([name, value]) => `<tr><th>${name}</th><td>${escapeHtml(value)}</td></tr>`)
  .join('\n')}
</table>
${hasFactors ? '<p>The form factors are dimensionless, and defined in arXiv:1304.3655.</p>' : ''}
<nav><ul>${links.join('\n')}</ul></nav>
${bodies.join('\n')}`;
  return pageOf(hasFactors ? 'Vacuum polarization form factors' : OPTICS_TITLE, body);
}

function factsOf({
  scan,
  pointsDone,
  statusCounts,
  releases,
}: Results<unknown>): [string, string][] {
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
