// From pixels to a day's map, and from the days' maps to a period's.
import { findRadianceProduct } from '@nearblue/products';
import { areaOf, forEachOverlap } from '@nearblue/core/grid';
import { loadPlan, zarrFolder, type PlanRef, type Written } from '@nearblue/jobs';
import { landMask } from '@nearblue/reports/maps';
import { cellIn, LEAST_COVER, outlineAt, type Footprints } from '@nearblue/matchup';
import { modelsIn } from '@nearblue/models';
import { pixelsOf } from '@nearblue/satellite/orbits';
import { FLAGS, type Retrieved } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { aloneName, radiancesOf } from './describe';
import { openMaps } from './gather';
import { emptySums, writeZone, zoneOf, type FromRadiances, type Zone } from './merge';
import { loadDay } from './stored';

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

export async function mapDay(store: Store, ref: PlanRef): Promise<Written> {
  const plan = await loadPlan(store, ref);
  const {
    outputs: [output],
    recipe: { tiling },
  } = plan;
  const product = findRadianceProduct(output.product);
  const model = await modelsIn(store, output.models)(product.name, plan.sensor);
  const day = await loadDay(store, radiancesOf(plan).pixels ?? '');
  const written = { chunks: 0, cells: 0 };
  for (let tileRow = 0; tileRow * tiling.tileHeight < tiling.grid.height; tileRow++) {
    const zone = zoneOf(tiling, tileRow);
    const [north, south] = [zone.top, zone.top + zone.height].map(
      (row) => 90 - (180 * row) / zone.rows,
    );
    const paint = painter(
      zone,
      product.targets.map(({ name }) => name),
      await landMask(zone.rows),
    );
    for await (const pixels of pixelsOf(store, day, { south, north }))
      paint.add(pixels, await product.estimate(pixels, model));
    const { chunks, cells } = await writeZone(store, plan, zone, paint.finish());
    written.chunks += chunks;
    written.cells += cells;
  }
  return written;
}

/** Each day with a value counts alike. */
export async function mergeDays(
  store: Store,
  input: PlanRef & { tileRow: number },
): Promise<Written> {
  const plan = await loadPlan(store, input);
  const names = findRadianceProduct(plan.outputs[0].product).targets.map(aloneName);
  const zone = zoneOf(plan.recipe.tiling, input.tileRow);
  const sums = emptySums(zone, names.length);
  for (const day of radiancesOf(plan).days ?? []) {
    const maps = await openMaps(store, zarrFolder((await loadPlan(store, day)).outputs[0]));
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
  return writeZone(store, plan, zone, { ...sums, values });
}
