// Values at points: in the period that holds each one's time, or for a site, in every period.
import { InputError } from '@nearblue/core/errors';
import { DAY_MS } from '@nearblue/core/periods';
import { integerColumn, numberColumn, textColumn, type Column } from '@nearblue/insitu';
import { FLAGS, isEmpty } from '@nearblue/product';
import type { Stack } from '../stack';
import { doseAt, dosesAmong } from './depth';
import { cellFinder } from './places';
import { simulatedColumn, type Selected } from './selection';

export type Points = Record<'lat' | 'lon' | 'timeMs' | 'depthM', ArrayLike<number>>;

/** The place of the period that holds a time, or -1. */
function periodAt({ periods }: Stack, timeMs: number): number {
  const day = Math.floor(timeMs / DAY_MS);
  let [low, high] = [0, periods.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (periods[middle].first <= day) low = middle;
    else high = middle - 1;
  }
  return day >= periods[low].first && day <= periods[low].last ? low : -1;
}

/** Some arrays of a stack at each point. Each chunk is read once. */
async function sample(stack: Stack, names: readonly string[], { lat, lon, timeMs }: Points) {
  const [{ length }, find] = [lat, cellFinder(stack.tiling)];
  const empty = () => new Float32Array(length).fill(NaN);
  const [periods, cells, centres] = [
    new Int32Array(length),
    new Int32Array(length),
    [0, 1].map(() => new Float64Array(length).fill(NaN)),
  ];
  const rows = new Map<number, Map<number, number[]>>();
  for (let row = 0; row < length; row++) {
    const place = find(lat[row], lon[row]);
    periods[row] = periodAt(stack, timeMs[row]);
    if (!place) continue;
    [cells[row], centres[0][row], centres[1][row]] = [place.cell, place.lat, place.lon];
    const ofTile = rows.get(place.tile) ?? new Map<number, number[]>();
    rows.set(place.tile, ofTile);
    (ofTile.get(periods[row]) ?? ofTile.set(periods[row], []).get(periods[row]))?.push(row);
  }
  const values = new Map(names.map((name) => [name, empty()]));
  for (const [name, own] of values)
    for (const [tile, ofTile] of rows)
      for await (const [period, layer] of stack.layers(name, tile, (at) => ofTile.has(at)))
        for (const row of ofTile.get(period) ?? []) own[row] = layer[cells[row]];
  return { periods, centres, values };
}

const namesOf = (bits: number) =>
  Object.entries(FLAGS)
    .flatMap(([name, bit]) => (bits & bit ? name : []))
    .join(' ');

export interface PointCounts {
  /** The rows with a value, and those whose cell is doubtful, whether or not they were left out. */
  extracted: number;
  doubtful: number;
}

export async function valuesAt(
  selection: readonly Selected[],
  points: Points,
  keepDoubtful: boolean,
): Promise<{ columns: Column[] } & PointCounts> {
  const { length } = points.lat;
  const [flags, has, doubts] = [
    new Uint16Array(length),
    new Uint8Array(length),
    new Uint8Array(length),
  ];
  const hasDepths = Array.prototype.some.call(points.depthM, Number.isFinite);
  const [columns, periodNames, notes] = [
    [] as Column[],
    new Array<string>(length).fill(''),
    new Array<string>(length).fill(''),
  ];
  let [centres, sensors] = [[], undefined] as [Float64Array[], Float32Array | undefined];
  for (const { stack, variables } of selection) {
    const asked = dosesAmong(variables.map((name) => name.replace(/_layer$/, '_0m')));
    const doses = hasDepths
      ? [...dosesAmong(stack.variables.keys())].filter(([dose]) => asked.has(dose))
      : [];
    if (doses.some(([, stored]) => stored.length < 2))
      throw new InputError(
        `The dose at a row's depth needs two depths in ${stack.product}, which has one. Make it with --depths 0,10.`,
      );
    const names = new Set([
      ...variables,
      ...doses.flatMap(([, stored]) => stored.map(({ name }) => name)),
      ...['flags', 'sensors'].filter((name) => stack.has(name)),
    ]);
    const { periods, values, ...found } = await sample(stack, [...names], points);
    const valueOf = (name: string, row: number) => values.get(name)?.[row] ?? NaN;
    const made = [
      ...variables.map((name) => ({
        name,
        units: stack.variables.get(name),
        cells: values.get(name) ?? new Float32Array(),
      })),
      ...doses.map(([name, stored]) => ({
        name,
        units: stack.variables.get(stored[0].name),
        cells: Float32Array.from(points.depthM, (depthM, row) =>
          doseAt(depthM, stored, (own) => valueOf(own, row)),
        ),
      })),
    ];
    for (let row = 0; row < length; row++) {
      const [hasValue, isPlaced] = [
        made.some(({ cells }) => !Number.isNaN(cells[row])),
        !Number.isNaN(found.centres[0][row]),
      ];
      const bits = hasValue
        ? valueOf('flags', row) || 0
        : valueOf('flags', row) || FLAGS.no_observation;
      const isDoubtful = hasValue && bits > 0 && !isEmpty(bits);
      flags[row] |= bits;
      doubts[row] |= Number(isDoubtful);
      if (isDoubtful && !keepDoubtful) for (const { cells } of made) cells[row] = NaN;
      else has[row] |= Number(hasValue);
      periodNames[row] ||= stack.periods[periods[row]]?.name ?? '';
      const faults = {
        'no position': Number.isNaN(points.lat[row] + points.lon[row]),
        'no time': Number.isNaN(points.timeMs[row]),
        'outside the map': !isPlaced,
        'outside the periods': periods[row] < 0,
        [`${isDoubtful && !keepDoubtful ? 'left out: ' : ''}${namesOf(bits)}`]: bits > 0,
      };
      notes[row] ||= Object.keys(faults).find((fault) => faults[fault]) ?? '';
    }
    columns.push(...made.map(({ name, cells, units }) => numberColumn(name, cells, units)));
    if (centres.length === 0) centres = found.centres;
    sensors ??= values.get('sensors');
  }
  const count = (marks: Uint8Array) => marks.reduce((sum, mark) => sum + mark, 0);
  return {
    columns: [
      textColumn('period', periodNames),
      ...['cell_lat', 'cell_lon'].map((name, i) => numberColumn(name, centres[i], 'degrees')),
      ...columns,
      ...(sensors ? [integerColumn('sensors', Uint16Array.from(sensors))] : []),
      integerColumn('flags', flags),
      ...simulatedColumn(selection, length),
      textColumn('extract_note', notes),
    ],
    extracted: count(has),
    doubtful: count(doubts),
  };
}
