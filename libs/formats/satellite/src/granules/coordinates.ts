// Coordinates by their names or CF attributes, and dimensions by their names.
import { textOf, type NetcdfVariable } from '../netcdf';
import type { Variables } from './groups';

export interface Coordinate {
  name: string;
  variable: NetcdfVariable;
}

/** A dimension to look for. Without a length, it is the longest that is left. */
export interface Dimension {
  name?: string;
  length?: number;
}

type Criterion = (coordinate: Coordinate) => boolean;

const named =
  (pattern: RegExp): Criterion =>
  ({ name }) =>
    pattern.test(name);

const having =
  (attribute: string, pattern: RegExp): Criterion =>
  ({ variable }) =>
    pattern.test(textOf(variable, attribute) ?? '');

/** A projected grid's axes are in metres, and a rotated one's have a standard name of their own. */
const plainDegrees =
  (axis: RegExp): Criterion =>
  (one) =>
    having('units', /^deg(rees?)?$/i)(one) &&
    !textOf(one.variable, 'standard_name') &&
    (named(axis)(one) || having('axis', axis)(one));

/** The surest first. Names come before units, which some of OBPG's own files have wrong. */
const CRITERIA = {
  latitude: [
    named(/^lat(itude)?$/i),
    having('standard_name', /^latitude$/),
    having('units', /^degrees?[_ ]?n(orth)?$/i),
    having('long_name', /^latitude$/i),
    plainDegrees(/^y$/i),
  ],
  longitude: [
    named(/^lon(gitude)?$/i),
    having('standard_name', /^longitude$/),
    having('units', /^degrees?[_ ]?e(ast)?$/i),
    having('long_name', /^longitude$/i),
    plainDegrees(/^x$/i),
  ],
  time: [
    named(/^time$/i),
    having('standard_name', /^time$/),
    having('axis', /^t$/i),
    (one) => one.variable.shape.length === 1 || named(/^(t|date|day|month|datetime)$/i)(one),
  ],
} satisfies Record<string, Criterion[]>;

export function findCoordinate(
  variables: Variables,
  kind: keyof typeof CRITERIA,
  fits: (variable: NetcdfVariable) => boolean,
): Coordinate | undefined {
  const candidates = Array.from(variables, ([name, variable]) => ({ name, variable })).filter(
    ({ variable }) => fits(variable),
  );
  for (const criterion of CRITERIA[kind]) {
    const found = candidates.find(criterion);
    if (found) return found;
  }
  return undefined;
}

/** The latitude and longitude among the variables that fit, if both are there. */
export function findPosition(variables: Variables, fits: (variable: NetcdfVariable) => boolean) {
  const latitude = findCoordinate(variables, 'latitude', fits);
  const longitude = findCoordinate(
    variables,
    'longitude',
    (variable) => variable !== latitude?.variable && fits(variable),
  );
  return latitude && longitude && { latitude, longitude };
}

/** The dimension that a vector lies along. In NetCDF-4, a coordinate variable is that dimension itself. */
export const dimensionOf = ({ name, variable }: Coordinate) => ({
  name: variable.dimensions().at(0) ?? name,
  length: variable.shape[0],
});

/**
 * Where some dimensions are in a variable, if it has them and no other that is longer than 1. Those
 * that it does not name are taken to come last, in the order given.
 */
export function placesOf(
  variable: NetcdfVariable,
  wanted: readonly Dimension[],
): number[] | undefined {
  const { shape } = variable;
  if (shape.length < wanted.length) return undefined;
  const names = variable.dimensions();
  const places = wanted.map(({ name }) => (name === undefined ? -1 : names.indexOf(name)));
  const lastFirst = [...wanted.keys()].reverse();
  const sized = (i: number) => Number(wanted[i].length !== undefined);
  for (const i of lastFirst.sort((a, b) => sized(b) - sized(a))) {
    const { length } = wanted[i];
    const free = [...shape.keys()].filter((d) => !places.includes(d));
    const sought = length ?? Math.max(...free.map((d) => shape[d]));
    if (places[i] < 0) places[i] = free.findLast((d) => shape[d] === sought) ?? -1;
  }
  const fits =
    places.every((d, i) => d >= 0 && shape[d] === (wanted[i].length ?? shape[d])) &&
    shape.every((length, d) => length === 1 || places.includes(d));
  return fits && new Set(places).size === places.length ? places : undefined;
}
