import type { Window } from '@nearblue/grid';
import {
  pickField,
  readField,
  readValues,
  type Field,
  type NetcdfFile,
  type NetcdfVariable,
} from '@nearblue/netcdf';
import { unlikeObpg } from './layout';

/** A two-dimensional quantity: a whole variable, or one band of one of PACE's cubes. */
export interface Plane {
  variable: NetcdfVariable;
  band?: number;
}

/** Values to read at a time. A whole PACE cube would take 750 MB. */
const VALUES_PER_SLAB = 16e6;
const NOT_QUANTITIES = ['l2_flags', 'palette', 'latitude', 'longitude'];
/** The spectra that PACE keeps in one variable. */
export const CUBES = ['Rrs', 'Kd'];
const WAVELENGTH_AXES = [
  'sensor_band_parameters/wavelength_3d',
  'wavelength',
  'wavelength_3d',
  'geophysical_data/wavelength',
  'sensor_band_parameters/wavelength',
];

function cubePlanes(file: NetcdfFile, cube: NetcdfVariable, quantity: string): [string, Plane][] {
  const axis = WAVELENGTH_AXES.map((path) => file.variable(path)).find(
    (found) => found?.shape.join() === String(cube.shape.at(-1)),
  );
  const wavelengthsNm = axis ? Array.from(readValues(axis)) : [];
  const names = wavelengthsNm.filter((nm) => nm > 0).map((nm) => `${quantity}_${Math.round(nm)}`);
  if (new Set(names).size !== cube.shape.at(-1))
    throw unlikeObpg(`its ${quantity} has no wavelength axis with one distinct value a band`);
  return names.map((name, band) => [name, { variable: cube, band }]);
}

/** The quantities of a group that cover a grid, by name. Subsetting servers add leading axes of length 1. */
export function findPlanes(
  file: NetcdfFile,
  group: string,
  height: number,
  width: number,
): Map<string, Plane> {
  const covers = (shape: readonly number[]) =>
    shape.at(-2) === height &&
    shape.at(-1) === width &&
    shape.slice(0, -2).every((length) => length === 1);
  const planes = file.list(group).flatMap((name): [string, Plane][] => {
    const variable = file.variable(group ? `${group}/${name}` : name);
    if (!variable || NOT_QUANTITIES.includes(name)) return [];
    if (CUBES.includes(name) && covers(variable.shape.slice(0, -1)))
      return cubePlanes(file, variable, name);
    return covers(variable.shape) ? [[name, { variable }]] : [];
  });
  // PACE's name for what the other missions call `par`.
  const par = planes.find(([name]) => name === 'par_day_planar_above');
  return new Map(par ? [['par', par[1]], ...planes] : planes);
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

/** Reads the same window of each plane, or `only` its pixels at some rising indices. The bands of a cube share one read. */
export function readPlanes(
  planes: readonly Plane[],
  { top, left, height, width }: Window,
  only?: Uint32Array,
): Field[] {
  const read = new Map<NetcdfVariable, Field>();
  return planes.map(({ variable, band }) => {
    const bands = band === undefined ? [] : variable.shape.slice(-1);
    const leading = variable.shape.slice(0, -2 - bands.length);
    const region = {
      start: [...leading.map(() => 0), top, left, ...bands.map(() => 0)],
      count: [...leading, height, width, ...bands],
    };
    const field =
      read.get(variable) ??
      (only ? pickField(variable, region, only, bands.at(0) ?? 1) : readField(variable, region));
    read.set(variable, field);
    const whole = !(field.stored instanceof Float32Array || field.stored instanceof Float64Array);
    if (whole && field.scale === 1 && /(^|\/)Rrs(_\d+)?$/.test(variable.path)) {
      throw unlikeObpg(`its ${variable.path} holds integers but has no scale_factor`);
    }
    return band === undefined ? field : { ...field, first: band, stride: bands[0] };
  });
}

/** How many lines of some planes to read at a time. Slabs are whole chunks high, so that no chunk is inflated twice. */
export function linesPerSlab(
  planes: readonly Plane[],
  width: number,
  values = VALUES_PER_SLAB,
): number {
  const [{ variable, band }] = planes;
  const chunkLines = variable.chunks?.at(band === undefined ? -2 : -3) ?? 1;
  const depth = Math.max(planes.length, band === undefined ? 1 : (variable.shape.at(-1) ?? 1));
  return chunkLines * Math.ceil(values / (chunkLines * width * depth));
}
