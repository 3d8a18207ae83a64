// One sensor's tile of one period, at the record's bands and corrected.
import { periodMeans } from '@nearblue/composite';
import { tileSize, tilingFor } from '@nearblue/core/grid';
import { parsePeriods } from '@nearblue/core/periods';
import type { MapVariable, RecordSpec } from '@nearblue/jobs';
import { FLAGS, gather } from '@nearblue/product';
import { observedIn } from '@nearblue/retrieval';
import { applyOffsets, type Corrected } from '@nearblue/science/merging';
import { resampleRrs } from '@nearblue/science/optics';
import { findSensor, matchBands } from '@nearblue/sensors';
import type { Store } from '@nearblue/store';
import { openMapArray } from '@nearblue/zarr';
import type { SensorSums } from '../inputs';
import { checkedOffsets, offsetsFolder, offsetsZarr } from '../offsets';
import { bandsOf, gridOf, seasonOf, variableIn, type Band } from '../spec';

export const tilingOf = (spec: RecordSpec) => tilingFor(gridOf(spec), 0);

export const offsetVariable = ({ name, kind }: Band): MapVariable => ({
  name: `${name}_offset`,
  type: 'float32',
  attributes:
    kind === 'ratio'
      ? { long_name: `Mean of ln(reference / sensor) in ${name}`, units: '1' }
      : { long_name: `Mean of reference - sensor in ${name}`, units: 'sr-1' },
});

export const OFFSET_FLAGS: MapVariable = {
  name: 'flags',
  type: 'uint16',
  fill: FLAGS.uncalibrated,
  attributes: {
    long_name: 'Where the offset is not known for that season',
    flag_masks: [FLAGS.uncalibrated],
    flag_meanings: 'uncalibrated',
  },
};

/** The observed cells, shifted to other bands. One that lacks any is left empty. */
function shifted(
  bands: Float32Array[],
  fromNm: readonly number[],
  toNm: readonly number[],
): Float32Array[] {
  const cells = observedIn(bands[0]);
  const { Rrs } = resampleRrs(
    { bandsNm: fromNm, values: bands.map((band) => gather(band, cells)), length: cells.length },
    toNm,
  );
  const tiles = toNm.map(() => new Float32Array(bands[0].length).fill(NaN));
  for (let i = 0; i < cells.length; i++) {
    let total = 0;
    for (const band of Rrs) total += band[i];
    if (Number.isFinite(total))
      for (let band = 0; band < tiles.length; band++) tiles[band][cells[i]] = Rrs[band][i];
  }
  return tiles;
}

async function atCommonBands(store: Store, spec: RecordSpec, sums: SensorSums, tile: number) {
  const [place, variable] = [{ tiling: tilingOf(spec), tile }, variableIn(sums.subject)];
  if (variable) return periodMeans(store, sums, [variable], place);
  const [sensor, reference] = [sums.sensor, spec.reference].map(findSensor);
  const names = matchBands(sensor, sums.recipe.variables).filter((name) => name !== undefined);
  const means = await periodMeans(store, sums, names, place);
  return means && sensor !== reference ? shifted(means, sensor.bandsNm, reference.bandsNm) : means;
}

/** `offsets` is the key of the sensor's own, if it has any. Nothing, where it has no data. */
export async function readSensor(
  store: Store,
  spec: RecordSpec,
  sums: SensorSums,
  offsets: string | undefined,
  tile: number,
): Promise<Corrected | undefined> {
  const [tiling, bands] = [tilingOf(spec), await atCommonBands(store, spec, sums, tile)];
  if (!bands) return undefined;
  const known = new Uint8Array(tileSize(tiling)).fill(Number(sums.sensor === spec.reference));
  if (offsets === undefined) return { bands, known };

  const checked = await checkedOffsets(store, offsetsFolder(spec.name, offsets));
  const season = seasonOf(parsePeriods(sums.period)[0]);
  const read = (variable: MapVariable) =>
    openMapArray(checked, offsetsZarr(spec.name, offsets), tiling, variable, season).read(tile);
  for (const [i, band] of bandsOf(spec, sums.subject).entries()) {
    const values = await read(offsetVariable(band));
    if (values instanceof Float32Array) applyOffsets(band.kind, bands[i], values);
  }
  const flags = (await read(OFFSET_FLAGS)) ?? [];
  for (let i = 0; i < flags.length; i++) known[i] = Number(flags[i] === 0);
  return { bands, known };
}
