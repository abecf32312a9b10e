/**
 * A run as an HDF5 file. Its bytes are made here, because the HDF5 library in WebAssembly takes
 * 10 ms to make the datasets of a case, however few its points.
 */
import { arraysOf, type Arrays } from '../../arrays/arrays.js';
import { provenanceOf, type Attributes } from '../../arrays/description.js';
import { groupsOfRun } from '../../arrays/groups.js';
import type { Results } from '../../results.js';
import { annotate, writeDatasets } from './datasets.js';
import { Hdf5File } from './file.js';
import { group, objectHeader, type Bytes, type Link } from './messages.js';

/** What a group holds. */
interface Content {
  readonly links: readonly Link[];
  readonly attributes: Attributes;
}

export function toHdf5(results: Results<unknown>): Uint8Array {
  const file = new Hdf5File();
  const provenance = provenanceOf(results);
  // These go first, so that the signature stands near the start of the file.
  const head = annotate(file, provenance);
  const writeGroup = ({ links, attributes }: Content, more: Bytes[] = []): number =>
    file.append(objectHeader([...group(links), ...more, ...annotate(file, attributes)]));

  const groups = groupsOfRun(results);
  let root = groups.length > 1 ? contentOf(file, indexOf(groups.map(pathOf))) : undefined;
  const cases = groups.map((one): Link => {
    const content = contentOf(file, arraysOf(results, one));
    root ??= {
      links: content.links.map(([name]) => [name, `/${pathOf(one)}/${name}`]),
      attributes: content.attributes,
    };
    return [one.name, writeGroup(content)];
  });

  const links: Link[] = [['cases', writeGroup({ links: cases, attributes: {} })]];
  const own = Object.entries(root?.attributes ?? {}).filter(([name]) => !(name in provenance));
  const content = { links: links.concat(root?.links ?? []), attributes: Object.fromEntries(own) };
  return file.finish(writeGroup(content, head));
}

function pathOf({ name }: { readonly name: string }): string {
  return `cases/${name}`;
}

/** xarray takes the datasets that the attribute `coordinates` names as coordinates too. */
function contentOf(file: Hdf5File, arrays: Arrays): Content {
  const others = Object.keys(arrays.coordinates).filter((name) => !(name in arrays.dimensions));
  return {
    links: writeDatasets(file, arrays),
    attributes: {
      ...arrays.attributes,
      ...(others.length > 0 && { coordinates: others.join(' ') }),
    },
  };
}

/** What the root of a file with several groups shows. */
function indexOf(paths: readonly string[]): Arrays {
  const advice = `Open one group: xarray.open_dataset(path, group="${paths[0]}")`;
  const along = { dimensions: ['group'], attributes: { description: advice } };
  return {
    dimensions: { group: paths.length },
    attributes: { how_to_open: advice },
    coordinates: { group: { ...along, values: paths } },
    variables: {},
    complex: {},
  };
}
