// Merges the sensors, for one tile of one block of periods.
import { tilesAcross, tileSize, tileWindow } from '@nearblue/core/grid';
import type { RecordSpec } from '@nearblue/jobs';
import { FLAGS } from '@nearblue/product';
import { REFLECTANCE, retrieveProducts } from '@nearblue/products';
import { mergeSensors, type Agreement, type Corrected } from '@nearblue/science/merging';
import { findSensor } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import type { TileValues } from '@nearblue/zarr';
import { chunksOf } from '../cube';
import type { SensorSums } from '../inputs';
import { bandsOf, inBlock, periodsOf } from '../spec';
import { readSensor, tilingOf } from './sensor-tile';
import { openBlockWriter, type BlockPart, type BlockWork } from './writer';

/** The chunks that make up one of the record's tiles. */
export function chunksIn(spec: RecordSpec, tile: number): number[] {
  const tiling = tilingOf(spec);
  const [{ top, left, height, width }, chunks] = [tileWindow(tiling, tile), chunksOf(tiling.grid)];
  const found: number[] = [];
  for (let row = top; row < top + height; row += chunks.tileHeight)
    for (let column = left; column < left + width; column += chunks.tileWidth)
      found.push((row / chunks.tileHeight) * tilesAcross(chunks) + column / chunks.tileWidth);
  return found;
}

async function mergePeriod(
  store: Store,
  spec: RecordSpec,
  { version }: BlockWork,
  own: readonly SensorSums[],
  tile: number,
) {
  const [{ subject = '', offsets, wanted }, sensors] = [version, [] as (Corrected | undefined)[]];
  for (const sensor of spec.sensors) {
    const sums = own.find((one) => one.sensor === sensor && one.subject === subject);
    sensors.push(sums && (await readSensor(store, spec, sums, offsets[sensor], tile)));
  }
  const names = bandsOf(spec, subject).map(({ name }) => name);
  const merged = mergeSensors(
    sensors,
    names.length,
    sensors.some(Boolean) ? tileSize(tilingOf(spec)) : 0,
  );
  if (merged.sensors.length === 0) return merged;
  const maps: Record<string, TileValues> = {
    ...Object.fromEntries(names.map((name, band) => [name, merged.bands[band]])),
    sensors: merged.sensors,
    flags: merged.sensors.map((bits, i) =>
      bits === 0 ? FLAGS.no_observation : merged.uncalibrated[i] * FLAGS.uncalibrated,
    ),
  };
  if (subject === REFLECTANCE) {
    const spectra = { bandsNm: findSensor(spec.reference).bandsNm, Rrs: merged.bands };
    Object.assign(
      maps,
      (await retrieveProducts(spec.reference, spectra, wanted))[REFLECTANCE].values,
    );
  }
  return { agreements: merged.agreements, maps };
}

export async function mergeTile(
  store: Store,
  spec: RecordSpec,
  work: BlockWork,
  sums: readonly SensorSums[],
  tile: number,
): Promise<BlockPart> {
  const [periods, tiling] = [inBlock(periodsOf(spec), work.block), tilingOf(spec)];
  const merged = new Map<number, { agreements: Agreement[]; maps?: Record<string, TileValues> }>();
  for (const period of work.changed)
    merged.set(
      period,
      await mergePeriod(
        store,
        spec,
        work,
        sums.filter((one) => one.period === periods[period].name),
        tile,
      ),
    );

  const [writer, chunks, corner] = [
    openBlockWriter(store, work),
    chunksOf(tiling.grid),
    tileWindow(tiling, tile),
  ];
  for (const chunk of chunksIn(spec, tile)) {
    const { top, left, height, width } = tileWindow(chunks, chunk);
    for (const variable of work.version.variables)
      await writer.write(variable, chunk, (layer, period) => {
        const values = merged.get(period)?.maps?.[variable.name];
        for (let row = 0; values && row < height; row++) {
          const from = (top - corner.top + row) * tiling.tileWidth + left - corner.left;
          layer.set(values.subarray(from, from + width), row * chunks.tileWidth);
        }
      });
  }
  return {
    checksums: writer.checksums,
    agreements: Array.from(merged.values(), (one) => one.agreements),
  };
}
