import h5wasm, { type Dataset, type Group } from 'h5wasm';

import { familiesOf, type Family } from '../family.js';
import { createNamer } from '../names.js';
import type { Results } from '../results.js';
import { CODES, arraysOf, splitByCut } from './arrays.js';
import { POINT_COLUMNS } from '../../observables/form-factors/columns.js';
import { provenanceOf, quantitiesOf } from './description.js';

const QUANTITIES = quantitiesOf({ columns: POINT_COLUMNS });

const DIMENSIONS = ['mu', 'q', 'r'] as const;
/** The file is built in the module's own memory, so the library never meets a full disk. */
const SCRATCH = 'export.h5';

const COUNTS = ['format_version', 'points_done', 'points_total', 'lmax', 'colours'];

type Attributes = Record<string, string | number | string[] | undefined>;

interface MemoryFiles {
  readFile(path: string): Uint8Array;
  unlink(path: string): void;
}

export async function toHdf5(results: Results): Promise<Uint8Array> {
  const files = ((await h5wasm.ready) as unknown as { FS: MemoryFiles }).FS;
  const file = new h5wasm.File(SCRATCH, 'w');
  try {
    annotate(file, provenanceOf(results));
    const cases = file.create_group('cases', true);
    const nameOf = createNamer();
    for (const family of familiesOf(results.scan)) {
      const stem = nameOf(family[0].grid.name);
      const parts = splitByCut(family);
      for (const part of parts) {
        const name = parts.length > 1 ? `${stem}_lmax${part[0].grid.lmax ?? ''}` : stem;
        writeCase(cases.create_group(name), part, results);
      }
    }
  } finally {
    file.close();
  }
  const bytes = files.readFile(SCRATCH);
  files.unlink(SCRATCH);
  return bytes;
}

function writeCase(group: Group, family: Family, results: Results): void {
  const { name, lmax, physical, q, r } = family[0].grid;
  const { mass, charge, colours } = physical ?? {};
  annotate(group, { case: name, lmax, mass_GeV: mass, charge, colours });

  const axes = { mu: family.map(({ grid }) => grid.mu), q, r };
  const shape = DIMENSIONS.map((dimension) => axes[dimension].length);
  for (const dimension of DIMENSIONS) {
    write(group, dimension, Float64Array.from(axes[dimension])).make_scale(dimension);
  }
  const attach = (dataset: Dataset, dimensions: readonly string[]): void => {
    dimensions.forEach((dimension, i) => {
      dataset.attach_scale(i, `${group.path}/${dimension}`);
      dataset.set_dimension_label(i, dimension);
    });
  };

  for (const [quantity, values] of arraysOf(family, results)) {
    const dataset = write(group, quantity, values, shape);
    attach(dataset, DIMENSIONS);
    if (quantity === 'status' || quantity === 'route') {
      dataset.create_attribute('flag_values', Int8Array.from(CODES[quantity].keys()));
      dataset.create_attribute('flag_meanings', CODES[quantity].join(' '));
    }
  }

  if (mass === undefined) return;
  const inGeV2 = (value: number): number => 4 * mass * mass * value;
  const fields = Float64Array.from(family, ({ grid }) => grid.physical?.field ?? NaN);
  attach(write(group, 'eB_GeV2', fields), ['mu']);
  attach(write(group, 'kperp2_GeV2', Float64Array.from(q, inGeV2)), ['q']);
  attach(write(group, 'kpar2_GeV2', Float64Array.from(r, inGeV2)), ['r']);
}

function write(
  group: Group,
  name: string,
  data: Float64Array | Int32Array | Int8Array,
  shape = [data.length],
): Dataset {
  const dataset = group.create_dataset({ name, data, shape });
  annotate(dataset, QUANTITIES[name]);
  return dataset;
}

function annotate(object: Group | Dataset, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    const isCount = COUNTS.includes(name);
    const type = typeof value === 'number' ? (isCount ? '<i' : '<d') : undefined;
    object.create_attribute(name, value, undefined, type);
  }
}
