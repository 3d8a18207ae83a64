// Works out one sensor's offsets from the periods that it shares with another.
import { tileSize } from '@nearblue/core/grid';
import { parsePeriods, periodsPerYear } from '@nearblue/core/periods';
import type { RecordSpec } from '@nearblue/jobs';
import { FLAGS } from '@nearblue/product';
import {
  addPairs,
  emptyOverlap,
  offsetSums,
  smoothOffsets,
  type OffsetSums,
} from '@nearblue/science/merging';
import { findSensor } from '@nearblue/sensors';
import {
  FORMAT_VERSION,
  putRecord,
  recording,
  seal,
  type Checksums,
  type Store,
} from '@nearblue/store';
import { axisArray, mapArray, openMapArray, writeGroup } from '@nearblue/zarr';
import type { SensorSums } from '../inputs';
import { offsetsFolder, offsetsZarr, SUMMARY_FILE, type OffsetSummary } from '../offsets';
import { bandsOf, seasonOf } from '../spec';
import { OFFSET_FLAGS, offsetVariable, readSensor, tilingOf } from './sensor-tile';

export interface OffsetsNode {
  key: string;
  subject: string;
  sensor: string;
  reference: string;
  /** The key of the reference's own offsets, where it is not the record's reference. */
  through?: string;
  pairs: [own: SensorSums, reference: SensorSums][];
}

export interface OffsetsPart {
  checksums: Checksums;
  /** By band. */
  sums: OffsetSums[];
}

export async function calibrateTile(
  store: Store,
  spec: RecordSpec,
  node: OffsetsNode,
  tile: number,
): Promise<OffsetsPart> {
  const [tiling, bands, seasons] = [
    tilingOf(spec),
    bandsOf(spec, node.subject),
    periodsPerYear(spec.first),
  ];
  const overlaps = bands.map(({ kind }) =>
    emptyOverlap(kind, seasons, tiling.tileHeight, tiling.tileWidth),
  );
  for (const [own, other] of node.pairs) {
    const reference = await readSensor(store, spec, other, node.through, tile);
    const sensor = reference && (await readSensor(store, spec, own, undefined, tile));
    if (!sensor) continue;
    for (const [band, values] of reference.bands.entries()) {
      for (let i = 0; i < values.length; i++) if (!reference.known[i]) values[i] = NaN;
      addPairs(overlaps[band], seasonOf(parsePeriods(own.period)[0]), sensor.bands[band], values);
    }
  }
  const part: OffsetsPart = { checksums: {}, sums: overlaps.map(offsetSums) };
  const noting = recording(store, offsetsFolder(spec.name, node.key), part.checksums);
  for (let season = 0; season < seasons && part.sums.some(({ pairs }) => pairs > 0); season++) {
    const open = (variable = OFFSET_FLAGS) =>
      openMapArray(noting, offsetsZarr(spec.name, node.key), tiling, variable, season);
    const flags = new Uint16Array(tileSize(tiling));
    for (const [band, overlap] of overlaps.entries()) {
      const { offsets, known } = smoothOffsets(overlap, season);
      for (let i = 0; i < flags.length; i++) if (!known[i]) flags[i] = FLAGS.uncalibrated;
      await open(offsetVariable(bands[band])).write(tile, offsets);
    }
    await open().write(tile, flags);
  }
  return part;
}

/** Months, or else seasons or the one year, counted from 1 by the month in which each ends. */
export function seasonAxis(first: string) {
  const length = periodsPerYear(first);
  const name = length === 12 ? 'month' : 'season';
  const numbers = Array.from({ length }, (_, i) => i + 1);
  return axisArray(name, numbers, { long_name: `${name} of the year`, units: '1' });
}

export async function finishOffsets(
  store: Store,
  spec: RecordSpec,
  node: OffsetsNode,
  parts: readonly OffsetsPart[],
): Promise<void> {
  const { key, subject, sensor, reference, pairs } = node;
  const [folder, bands, checksums] = [
    offsetsFolder(spec.name, key),
    bandsOf(spec, subject),
    {} as Checksums,
  ];
  for (const part of parts) Object.assign(checksums, part.checksums);
  const noting = recording(store, folder, checksums);
  const perPair = (what: 'total' | 'variances') =>
    bands.map((_, band) => {
      const sum = (of: keyof OffsetSums) =>
        parts.reduce((all, { sums }) => all + sums[band][of], 0);
      return sum(what) / sum('pairs');
    });
  const summary: OffsetSummary = {
    reference,
    periods: pairs.length,
    means: perPair('total'),
    errors: perPair('variances').map(Math.sqrt),
  };
  await putRecord(noting, `${folder}/${SUMMARY_FILE}`, summary);

  const [{ grid, tileHeight, tileWidth }, axis] = [tilingOf(spec), seasonAxis(spec.first)];
  const simulated = pairs.flat().some((sums) => sums.simulated);
  await writeGroup(noting, offsetsZarr(spec.name, key), {
    grid,
    axes: [axis],
    maps: [...bands.map(offsetVariable), OFFSET_FLAGS].map((one) =>
      mapArray(one, grid, axis.dimensions, [1, tileHeight, tileWidth]),
    ),
    attributes: {
      Conventions: 'CF-1.10',
      title: `${simulated ? 'SIMULATED: ' : ''}Offsets of ${findSensor(sensor).title} from ${findSensor(spec.reference).title}`,
      ...{
        simulated: String(simulated),
        product: 'offsets',
        record: spec.name,
        sensor,
        tied_to: reference,
      },
      period: `${pairs[0][0].period}..${pairs[pairs.length - 1][0].period}`,
      ...{
        resolution: grid.resolution,
        nearblue_format_version: FORMAT_VERSION,
        nearblue_key: key,
      },
    },
  });
  await seal(store, folder, checksums);
}
