// Each region's series, weighted by area, and its trend.
import { numberColumn, integerColumn, textColumn, type Column } from '@nearblue/insitu';
import { FLAGS } from '@nearblue/product';
import { anomaliesOf } from '@nearblue/science/trends';
import { areasOf, seriesIn, type Stack } from '../stack';
import { slopeOf, type Slope } from '../trend/findings';
import { scaleOf } from '../trend/scale';
import type { Region } from './geojson';
import { cellsWithin } from './places';
import { simulatedColumn, type Selected } from './selection';
import { periodsIn, regularAxis } from './timeline';

export interface RegionTrend extends Slope {
  region: string;
  variable: string;
  /** Of the trend, for a decade. */
  units: string;
  years: number;
}

export interface RegionRequest {
  keepDoubtful: boolean;
  /** What a record's sensors add to the interval of a variable's slope. */
  halfWidthOf: (stack: Stack, variable: string) => Promise<number>;
}

const SUMS = ['total', 'area', 'cells', 'doubtful', 'anomalies', 'anomalyArea'] as const;
type Sums = Record<(typeof SUMS)[number], Float64Array>;

/** By variable, and then by region. Each chunk is read once. */
async function sumsOf(
  { stack, variables }: Selected,
  within: readonly Map<number, number[]>[],
  keepDoubtful: boolean,
) {
  const [{ length }, axis] = [stack.periods, regularAxis(stack)];
  const sums = variables.map(() =>
    within.map(
      () => Object.fromEntries(SUMS.map((name) => [name, new Float64Array(length)])) as Sums,
    ),
  );
  const wholes = within.map(() => 0);
  for (const tile of new Set(within.flatMap((tiles) => [...tiles.keys()]))) {
    const members = new Map<number, number[]>();
    for (const [region, tiles] of within.entries())
      for (const cell of tiles.get(tile) ?? [])
        members.set(cell, [...(members.get(cell) ?? []), region]);
    const [cells, regionsOf] = [Uint32Array.from(members.keys()), [...members.values()]];
    const [areas, flags] = [
      areasOf(stack.tiling, tile, cells),
      await seriesIn(stack, 'flags', tile, cells),
    ];
    for (const [i, regions] of regionsOf.entries())
      for (const region of regions) wholes[region] += areas[i];
    for (const [v, variable] of variables.entries()) {
      const [values, { to }] = [
        await seriesIn(stack, variable, tile, cells),
        scaleOf(variable, stack.variables.get(variable) ?? ''),
      ];
      const scaled = new Float64Array(axis?.length ?? 0);
      for (const [i, regions] of regionsOf.entries()) {
        const isTaken = (at: number) => keepDoubtful || !flags[i * length + at];
        scaled.fill(NaN);
        // An offset that is not known would pass for a trend, even where doubtful cells are wanted.
        for (let at = 0; axis && at < length; at++)
          if (isTaken(at) && !(flags[i * length + at] & FLAGS.uncalibrated))
            scaled[axis.places[at]] = to(values[i * length + at]);
        const { anomalies } = anomaliesOf(scaled, axis?.seasons ?? 1);
        for (const own of regions.map((region) => sums[v][region]))
          for (let at = 0; at < length; at++) {
            const value = values[i * length + at];
            if (Number.isNaN(value)) continue;
            if (flags[i * length + at]) own.doubtful[at]++;
            if (!isTaken(at)) continue;
            own.total[at] += areas[i] * value;
            own.area[at] += areas[i];
            own.cells[at]++;
            const anomaly = axis ? anomalies[axis.places[at]] : NaN;
            if (Number.isNaN(anomaly)) continue;
            own.anomalies[at] += areas[i] * anomaly;
            own.anomalyArea[at] += areas[i];
          }
      }
    }
  }
  return { sums, wholes, axis };
}

/** A row for each region and period. The trend is of the mean of the cells' own anomalies, which gaps do not shift. */
export async function seriesOfRegions(
  selection: readonly Selected[],
  regions: readonly Region[],
  { keepDoubtful, halfWidthOf }: RegionRequest,
) {
  const periods = periodsIn(selection.map(({ stack }) => stack));
  const each = <T>(value: (region: number, period: number) => T) =>
    regions.flatMap((_, region) => periods.map((_one, period) => value(region, period)));
  const columns: Column[] = [
    textColumn(
      'region',
      each((region) => regions[region].name),
    ),
    textColumn(
      'period',
      each((_, period) => periods[period].name),
    ),
    {
      name: 'time',
      type: 'time',
      cells: Float64Array.from(each((_, period) => periods[period].timeMs)),
    },
  ];
  const [trends, empty] = [[] as RegionTrend[], new Set<string>()];
  let doubtful = 0;
  for (const selected of selection) {
    const { stack, variables } = selected;
    const within = regions.map((region) => cellsWithin(stack.tiling, region));
    for (const [i, { size }] of within.entries()) if (size === 0) empty.add(regions[i].name);
    const { sums, wholes, axis } = await sumsOf(selected, within, keepDoubtful);
    const places = new Map(stack.periods.map(({ name }, at) => [name, at]));
    for (const [v, variable] of variables.entries()) {
      const [units, ofRegions] = [stack.variables.get(variable), sums[v]];
      const [scale, added] = [
        scaleOf(variable, units ?? ''),
        axis ? await halfWidthOf(stack, variable) : 0,
      ];
      const cells = (value: (own: Sums, at: number, region: number) => number) =>
        Float64Array.from(
          each((region, period) =>
            value(ofRegions[region], places.get(periods[period].name) ?? -1, region),
          ),
        );
      const slopes = ofRegions.map((own, region): RegionTrend => {
        const series = new Float64Array(axis?.length ?? 0).fill(NaN);
        for (const [at, place] of axis?.places.entries() ?? [])
          series[place] = own.anomalies[at] / own.anomalyArea[at];
        return {
          region: regions[region].name,
          variable,
          units: scale.units,
          ...slopeOf(series, axis?.seasons ?? 1, scale, added),
        };
      });
      trends.push(...slopes);
      doubtful = Math.max(
        doubtful,
        cells((own, at) => own.doubtful[at] || 0).reduce((a, b) => a + b, 0),
      );
      const perDecade = `${scale.units}/decade`;
      columns.push(
        numberColumn(
          variable,
          Float32Array.from(cells((own, at) => own.total[at] / own.area[at])),
          units,
        ),
        integerColumn(
          `${variable}_cells`,
          cells((own, at) => own.cells[at] || 0),
        ),
        integerColumn(
          `${variable}_doubtful`,
          cells((own, at) => own.doubtful[at] || 0),
        ),
        ...(
          [
            ['coverage', cells((own, at, region) => own.area[at] / wholes[region] || 0), '1'],
            [
              'anomaly',
              cells((own, at) => scale.change(own.anomalies[at] / own.anomalyArea[at])),
              scale.units,
            ],
            ['trend', cells((_own, _at, region) => slopes[region].trend), perDecade],
            ['trend_unc', cells((_own, _at, region) => slopes[region].unc), perDecade],
            ['p', cells((_own, _at, region) => slopes[region].p), '1'],
          ] as const
        ).map(([ending, values, own]) =>
          numberColumn(`${variable}_${ending}`, Float32Array.from(values), own),
        ),
      );
    }
  }
  columns.push(...simulatedColumn(selection, regions.length * periods.length));
  return { columns, trends, doubtful, empty: [...empty] };
}
