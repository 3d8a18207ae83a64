// An HDF4 file's scientific datasets and tables, as if it were NetCDF with no groups.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { BadFileError } from '@nearblue/core/errors';
import {
  damaged,
  numbersOf,
  product,
  wholeOf,
  type Attributes,
  type NetcdfFile,
  type NetcdfVariable,
} from '../netcdf';
import { readDataset } from './dataset';
import { openElements, TAGS, type Elements } from './elements';
import { numberType, openTable, type Table } from './tables';

const MAX_RANK = 32;
const BIG_ENDIAN = 1;
/** The classes of the tables that the library keeps for itself. */
const OWN_TABLES = /^(Attr0\.0|DimVal0\.[01]|SDSVar|CoordVar|_HDF_CHK_TBL_.*|RIATTR0\.0[CN])$/;

/** A field that lies outside its element is the file's fault. */
function guarded<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw (error as Error).name === 'RangeError' ? damaged('its header cannot be read') : error;
  }
}

function openGroup(elements: Elements, ref: number) {
  const fields = elements.open(TAGS.group, ref);
  const count = fields.uint(2);
  const [tags, refs] = [fields.list(count, 2), fields.list(count, 2)];
  const [name, kind] = [fields.name(), fields.name()];
  return { name, kind, members: (tag: number) => refs.filter((_, i) => tags[i] === tag) };
}

type Group = ReturnType<typeof openGroup>;

function attributesOf(elements: Elements, group?: Group): Attributes {
  const tables = (group?.members(TAGS.tableHeader) ?? [])
    .map((ref) => openTable(elements, ref))
    .filter(({ kind }) => kind === 'Attr0.0');
  const named = (wanted: string) =>
    tables.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  return { attribute: (name) => guarded(() => named(name)?.asAttribute()) };
}

function datasetIn(elements: Elements, group: Group): NetcdfVariable {
  const { name, members } = group;
  const [description, format] = [TAGS.dimensions, TAGS.numberType].map((tag) =>
    elements.open(tag, members(tag)[0]),
  );
  const shape = description.list(description.uint(2), 4);
  const [, code, , byteOrder] = format.list(4, 1);
  const [type, ref] = [numberType(code), members(TAGS.data).at(0)];
  if (shape.length > MAX_RANK) throw damaged(`its ${name} has ${shape.length} dimensions`);
  if (type.BYTES_PER_ELEMENT > 1 && byteOrder !== BIG_ENDIAN)
    throw new BadFileError(
      `its ${name} is little-endian, which is not read. Convert it with "h4tonccf_nc4".`,
    );
  const dimensions = members(TAGS.group).map((one) => openGroup(elements, one));
  // Along an unlimited dimension, a dataset is as long as what was written.
  if (dimensions.at(0)?.kind === 'UDim0.0' && ref !== undefined && !elements.chunking(ref)) {
    const values = (elements.read(TAGS.data, ref)?.length ?? 0) / type.BYTES_PER_ELEMENT;
    shape[0] = Math.floor(values / product(shape.slice(1))) || 0;
  }
  const attributes = attributesOf(elements, group);
  const dataset = { name, shape, type, ref, fill: numbersOf(attributes, '_FillValue').at(0) };
  return {
    ...attributes,
    path: name,
    shape,
    members: [],
    dimensions: () => shape.map((_, d) => dimensions.at(d)?.name),
    read: (region = wholeOf(shape)) => guarded(() => readDataset(elements, dataset, region)),
    readColumns: () => ({}),
  };
}

const tableAsVariable = ({ name, rows, fields, column }: Table): NetcdfVariable => ({
  path: name,
  shape: [rows],
  members: fields,
  attribute: () => undefined,
  dimensions: () => [undefined],
  read: () => guarded(() => column(0)),
  readColumns: () =>
    guarded(() => Object.fromEntries(fields.map((one, f) => [one, Float64Array.from(column(f))]))),
});

function contentsOf(descriptor: number): NetcdfFile {
  const elements = openElements({ descriptor, size: fstatSync(descriptor).size });
  const groups = elements.refsOf(TAGS.group).map((ref) => openGroup(elements, ref));
  const openers = new Map<string, () => NetcdfVariable>();
  for (const ref of elements.refsOf(TAGS.tableHeader)) {
    const table = openTable(elements, ref);
    if (!OWN_TABLES.test(table.kind)) openers.set(table.name, () => tableAsVariable(table));
  }
  // Of two with one name, the library takes the first.
  for (const group of groups.filter(({ kind }) => kind === 'Var0.0').reverse())
    openers.set(group.name, () => datasetIn(elements, group));
  return {
    ...attributesOf(
      elements,
      groups.find(({ kind }) => kind === 'CDF0.0'),
    ),
    list: (group) => (group === '' ? [...openers.keys()] : []),
    variable: (name) => guarded(() => openers.get(name)?.()),
    group: () => undefined,
    close: () => undefined,
  };
}

export function withHdf4<T>(path: string, use: (file: NetcdfFile) => T): T {
  const descriptor = openSync(path, 'r');
  try {
    return use(guarded(() => contentsOf(descriptor)));
  } finally {
    closeSync(descriptor);
  }
}
