// How much a variable of a record changes with an offset in each band.
import { tilesAcross, tilesDown, tileSize } from '@nearblue/core/grid';
import { isEmpty } from '@nearblue/product';
import {
  bandsOf,
  BLOCK_LENGTH,
  blockCount,
  chunksOf,
  openCube,
  periodsOf,
  readInputs,
  type Cube,
  type StoredSpec,
} from '@nearblue/record';
import { canRetrieve, retrieverOf } from '@nearblue/record/build';
import { observedIn } from '@nearblue/retrieval';
import { quantile, thinned } from '@nearblue/science/statistics';
import type { Store } from '@nearblue/store';
import type { Scale } from './scale';

const SAMPLE = { blocks: 4, chunks: 16, cells: 100 };
/** In ln(Rrs), and for a band near zero in sr-1. */
const STEPS = { ratio: 0.01, difference: 1e-5 };

const upTo = (length: number) => Array.from({ length }, (_, i) => i);

/** Some spectra from all over the map and all through the record, with their periods. */
async function* sampleOf(store: Store, merged: Cube, bandCount: number) {
  const [cube, tiling, periods] = [
    openCube(store, merged),
    chunksOf(merged.version.grid),
    periodsOf(merged.version),
  ];
  const [size, chunks] = [
    tileSize(tiling),
    thinned(upTo(tilesAcross(tiling) * tilesDown(tiling)), 4 * SAMPLE.chunks),
  ];
  const blocks = upTo(blockCount(merged.version));
  let found = 0;
  // The rest are tried only where those first taken are empty.
  for (const block of new Set([...thinned(blocks, SAMPLE.blocks), ...blocks])) {
    for (const chunk of chunks) {
      const bands = [];
      for (const variable of merged.version.variables.slice(0, bandCount))
        bands.push((await cube.read(variable, block, chunk)) ?? []);
      if (!(bands[0] instanceof Float32Array)) continue;
      const [seen, start] = [observedIn(bands[0]), (block + chunk) % BLOCK_LENGTH];
      const at = Math.floor((seen.find((place) => place >= start * size) ?? seen[0]) / size);
      const places = thinned(
        [...seen.filter((place) => Math.floor(place / size) === at)],
        SAMPLE.cells,
      );
      const Rrs = bands.map((band) => Float32Array.from(places, (place) => band[place]));
      yield {
        block,
        chunk,
        period: periods[block * BLOCK_LENGTH + at],
        cells: Uint32Array.from(places, (place) => place % size),
        Rrs,
      };
      found++;
    }
    if (found >= Math.min(SAMPLE.blocks * chunks.length, SAMPLE.chunks)) return;
  }
}

/** By band, the median change of the variable, on its scale, for a unit of offset. */
export async function sensitivityTo(
  store: Store,
  spec: StoredSpec,
  { cube, merged }: { cube: Cube; merged: Cube },
  variable: string,
  scale: Scale,
): Promise<number[]> {
  const bands = bandsOf(spec, merged.version.subject ?? '');
  const slopes = bands.map((): number[] => []);
  const own = bands.findIndex(({ name }) => name === variable);
  for await (const { block, chunk, period, cells, Rrs } of sampleOf(store, merged, bands.length)) {
    const ancillary = (await readInputs(store, spec, block))?.ancillary.find(
      (one) => one.period === period.name,
    );
    if (!canRetrieve(cube.version, ancillary)) continue;
    const retrieve = retrieverOf(store, [cube.version], period, ancillary?.spans ?? []);
    const valuesOf = async (spectra: Float32Array[]) => {
      if (own >= 0) return Float64Array.from(spectra[own], scale.to);
      const { values, flags } = (await retrieve(chunk, cells, spectra))[cube.version.product];
      return Float64Array.from(values[variable], (value, i) =>
        isEmpty(flags[i]) ? NaN : scale.to(value),
      );
    };
    const base = await valuesOf(Rrs);
    for (const [band, { kind }] of bands.entries()) {
      const step = STEPS[kind];
      const moved = await valuesOf(
        Rrs.with(
          band,
          Rrs[band].map((value) => (kind === 'ratio' ? value * Math.exp(step) : value + step)),
        ),
      );
      slopes[band].push(
        ...moved.map((value, i) => (value - base[i]) / step).filter(Number.isFinite),
      );
    }
  }
  return slopes.map((all) => quantile(Float64Array.from(all).sort(), 0.5));
}
