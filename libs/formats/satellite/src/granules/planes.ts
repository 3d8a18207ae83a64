import type { Window } from '@nearblue/core/grid';
import {
  pickField,
  readField,
  readValues,
  textOf,
  viewOf,
  type Field,
  type NetcdfFile,
  type NetcdfVariable,
} from '../netcdf';
import { isBand } from '@nearblue/sensors';
import { dimensionOf, placesOf, type Dimension } from './coordinates';
import { variablesIn, type Variables } from './groups';
import { unlikeObpg } from './layout';
import { holdsFloats, screened, validityOf } from './valid-range';

/** A two-dimensional quantity: a whole variable, or one band of one of PACE's cubes. */
export interface Plane {
  name: string;
  /** By row and column, and then by band, however the file orders them. */
  variable: NetcdfVariable;
  band?: number;
}

/** The dimensions that a grid's quantities have, and which of its time steps to read. */
export interface GridDimensions {
  rows: Dimension;
  columns: Dimension;
  time?: Dimension & { step: number };
}

/** Values to read at a time. A whole PACE cube would take 750 MB. */
const VALUES_PER_SLAB = 16e6;
const NOT_QUANTITIES = ['l2_flags', 'palette', 'latitude', 'longitude', 'lat', 'lon'];
/** The spectra that PACE keeps in one variable. */
export const CUBES = ['Rrs', 'Kd'];

/** A variable by row and column, if it covers the grid. A cube's bands come third. */
export function orient(
  variable: NetcdfVariable,
  { rows, columns, time }: GridDimensions,
  cube = false,
) {
  const wanted = [rows, columns, ...(cube ? [{}] : [])];
  const places = placesOf(variable, time ? [time, ...wanted] : wanted);
  if (!places) return undefined;
  return time
    ? viewOf(variable, places.slice(1), { [places[0]]: time.step })
    : viewOf(variable, places);
}

function wavelengthsOf(file: NetcdfFile, beside: Variables, cube: NetcdfVariable): number[] {
  const dimension = cube.dimensions().at(2);
  const axes = [variablesIn(file, 'sensor_band_parameters'), variablesIn(file), beside]
    .flatMap((variables) => Array.from(variables, ([name, variable]) => ({ name, variable })))
    .filter(({ variable }) => variable.shape.join() === String(cube.shape[2]))
    .filter(
      ({ name, variable }) =>
        /^(wavelengths?(_3d)?|wl|lambda)$/i.test(name) ||
        /^(nm|nanomet(er|re)s?)$/i.test(textOf(variable, 'units') ?? ''),
    );
  const own = axes.filter((axis) => dimensionOf(axis).name === dimension);
  const axis =
    own.find(({ name }) => name === dimension) ??
    ['wavelength_3d', 'wavelength']
      .flatMap((usual) => axes.find(({ name }) => name === usual) ?? [])
      .at(0) ??
    own.at(0);
  return axis ? Array.from(readValues(axis.variable)) : [];
}

function cubePlanes(
  quantity: string,
  cube: NetcdfVariable,
  wavelengthsNm: readonly number[],
): Plane[] {
  const names = wavelengthsNm.filter((nm) => nm > 0).map((nm) => `${quantity}_${Math.round(nm)}`);
  if (new Set(names).size !== cube.shape[2])
    throw unlikeObpg(`its ${quantity} has no wavelength axis with one distinct value a band`);
  return names.map((name, band) => ({ name, variable: cube, band }));
}

/** The quantities among some variables that cover a grid, by name. */
export function findPlanes(
  file: NetcdfFile,
  variables: Variables,
  grid: GridDimensions,
): Map<string, Plane> {
  const planes = [...variables].flatMap(([name, stored]): Plane[] => {
    if (NOT_QUANTITIES.includes(name)) return [];
    const variable = orient(stored, grid);
    const cube = CUBES.includes(name) ? orient(stored, grid, true) : undefined;
    const wavelengthsNm = cube ? wavelengthsOf(file, variables, cube) : [];
    if (cube && (!variable || wavelengthsNm.length > 0))
      return cubePlanes(name, cube, wavelengthsNm);
    return variable ? [{ name, variable }] : [];
  });
  // PACE's name for what the other missions call `par`.
  const par = planes.filter(({ name }) => name === 'par_day_planar_above');
  const all = [...par.map((plane) => ({ ...plane, name: 'par' })), ...planes];
  return new Map(all.map((plane) => [plane.name, plane]));
}

export function selectPlanes(
  planes: ReadonlyMap<string, Plane>,
  names: readonly string[],
): Plane[] {
  return names.map((name) => {
    const plane = planes.get(name);
    if (!plane) throw unlikeObpg(`it has no ${name}`);
    return plane;
  });
}

/** A window of a plane's variable, with all its bands, just as the file declares it. */
function readStored(
  { variable }: Plane,
  { top, left, height, width }: Window,
  only?: Uint32Array,
): Field {
  const bands = variable.shape.slice(2);
  const region = { start: [top, left, ...bands.map(() => 0)], count: [height, width, ...bands] };
  return only ? pickField(variable, region, only, bands.at(0) ?? 1) : readField(variable, region);
}

export const NO_CELLS: Window = { top: 0, left: 0, height: 0, width: 0 };

export const validityOfPlane = (plane: Plane, field = readStored(plane, NO_CELLS)) =>
  validityOf(plane.name, plane.variable, field);

/** Whether it is packed reflectance that has lost its scale. */
export const lacksScale = ({ name }: Plane, { stored, scale }: Field) =>
  isBand(name) && !holdsFloats(stored) && scale === 1;

function readValid(plane: Plane, window: Window, only?: Uint32Array): Field {
  const field = readStored(plane, window, only);
  if (lacksScale(plane, field))
    throw unlikeObpg(`its ${plane.variable.path} holds integers but has no scale_factor`);
  return screened(field, validityOfPlane(plane, field));
}

/** Reads the same window of each plane, or `only` its pixels at some rising indices. The bands of a cube share one read. */
export function readPlanes(planes: readonly Plane[], window: Window, only?: Uint32Array): Field[] {
  const read = new Map<NetcdfVariable, Field>();
  return planes.map((plane) => {
    const { variable, band } = plane;
    const field = read.get(variable) ?? readValid(plane, window, only);
    read.set(variable, field);
    return band === undefined ? field : { ...field, first: band, stride: variable.shape[2] };
  });
}

/** How many lines of some planes to read at a time. Slabs are whole chunks high, so that no chunk is inflated twice. */
export function linesPerSlab(
  planes: readonly Plane[],
  width: number,
  values = VALUES_PER_SLAB,
): number {
  const [{ variable }] = planes;
  const chunkLines = variable.chunks?.at(0) ?? 1;
  const depth = Math.max(planes.length, variable.shape.at(2) ?? 1);
  return chunkLines * Math.ceil(values / (chunkLines * width * depth));
}
