import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { buildDashboard } from '../../deploy/grafana/dashboard.js';

test('the committed JSON is what the source builds (`npm run dashboard` writes it)', async () => {
  const filepath = 'deploy/grafana/dashboards/landau.json';
  const options = { ...(await resolveConfig(filepath)), filepath };
  const json = await format(JSON.stringify(buildDashboard()), options);
  await expect(json).toMatchFileSnapshot(`../../${filepath}`);
});

test('the panels fill the grid, with no overlap and no hole', () => {
  const places = buildDashboard().panels!.map((panel) => panel.gridPos!);
  const cells = places.flatMap(({ x, y, w, h }) =>
    Array.from({ length: w * h }, (_, i) => 24 * (y + Math.floor(i / w)) + x + (i % w)),
  );
  expect(cells.sort((a, b) => a - b)).toEqual(cells.map((_, i) => i));
});
