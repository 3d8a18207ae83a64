// From pixels to a day's map, and from the days' maps to a period's.
import { findProduct, inputsOf, loadModels } from '@nearblue/products';
import { areaOf, forEachOverlap } from '@nearblue/core/grid';
import { zarrFolder, type Nodes, type Part, type Written } from '@nearblue/jobs';
import { landMask } from '@nearblue/reports/maps';
import { cellIn, LEAST_COVER, outlineAt, type Footprints } from '@nearblue/matchup';
import { modelsIn } from '@nearblue/models';
import { pixelsOf } from '@nearblue/satellite/orbits';
import { FLAGS, type Retrieved } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { aloneName } from './describe';
import { emptySums, targetsOf, writeZone, zoneOf, type FromRadiances, type Zone } from './merge';
import { loadPixels, openMaps } from './stored';

/**
 * Pixels count in a cell by the area that they share with it. A sea cell has a value once they cover
 * half of it, or if they are the smaller, once it holds half of one.
 */
export function painter(zone: Zone, names: readonly string[], land: Uint8Array) {
  const { rows } = zone;
  const sums = emptySums(zone, names.length);
  const [areas, covers] = [0, 1].map(() => new Float32Array(sums.flags.length));
  return {
    add(footprints: Footprints, { values, flags }: Retrieved) {
      const columns = names.map((name) => values[name]);
      for (let pixel = 0; pixel < flags.length; pixel++) {
        const outline = outlineAt(footprints, pixel, rows) ?? [];
        const smaller = Math.min(1, areaOf(outline));
        forEachOverlap(outline, rows, (row, column, share) => {
          const cell = cellIn(zone, rows, row, column);
          if (cell < 0 || land[row * 2 * rows + column]) return;
          sums.flags[cell] |= flags[pixel];
          if (Number.isNaN(columns[0][pixel])) return;
          areas[cell] += share;
          covers[cell] += share / smaller;
          for (let v = 0; v < columns.length; v++)
            sums.values[v][cell] += share * columns[v][pixel];
        });
      }
    },
    finish(): FromRadiances {
      for (let cell = 0; cell < areas.length; cell++)
        sums.ndays[cell] = Number(covers[cell] >= LEAST_COVER);
      for (const column of sums.values)
        for (let cell = 0; cell < areas.length; cell++)
          column[cell] = sums.ndays[cell] ? column[cell] / areas[cell] : NaN;
      return sums;
    },
  };
}

export async function writeDayPart(
  store: Store,
  output: Nodes['radiance-map'],
  { tileRow }: Part,
): Promise<Written> {
  const { options, sensor, tiling } = output;
  const product = findProduct(output.product, 'radiances');
  const source = modelsIn(store, output.models);
  const models = await loadModels(inputsOf(product, options).models, sensor, source);
  const zone = zoneOf(tiling, tileRow);
  const [north, south] = [zone.top, zone.top + zone.height].map(
    (row) => 90 - (180 * row) / zone.rows,
  );
  const names = targetsOf(output).map(({ name }) => name);
  const paint = painter(zone, names, await landMask(zone.rows));
  for await (const pixels of pixelsOf(store, await loadPixels(store, output), { south, north }))
    paint.add(pixels, await product.compute({ pixels, options, models, upstream: {} }));
  return writeZone(store, output, zone, paint.finish());
}

/** Each day with a value counts alike. */
export async function writeMeanPart(
  store: Store,
  output: Nodes['radiance-mean'],
  { tileRow }: Part,
): Promise<Written> {
  const names = targetsOf(output).map(aloneName);
  const zone = zoneOf(output.tiling, tileRow);
  const sums = emptySums(zone, names.length);
  for (const day of output.days) {
    const maps = await openMaps(store, zarrFolder(day));
    const [flags, ...values] = await Promise.all(
      ['flags', ...names].map((name) => maps.read(name, zone)),
    );
    for (let cell = 0; cell < flags.length; cell++) {
      sums.flags[cell] |= flags[cell] & ~FLAGS.no_observation;
      if (Number.isNaN(values[0][cell])) continue;
      sums.ndays[cell]++;
      for (let v = 0; v < values.length; v++) sums.values[v][cell] += values[v][cell];
    }
  }
  const values = sums.values.map((column) => column.map((sum, cell) => sum / sums.ndays[cell]));
  return writeZone(store, output, zone, { ...sums, values });
}
