// An orbit is read once, and the store keeps the smoothed spectra of the pixels that pass the screening.
import { findRadianceModel } from '@nearblue/products';
import { keepRows, pickRows } from '@nearblue/store/fields';
import { isWithin } from '@nearblue/core/grid';
import type { OrbitJob, Verdict } from '@nearblue/jobs';
import {
  filesIn,
  getOrbit,
  KEPT,
  mapFiles,
  OrbitFileError,
  putBlock,
  putOrbit,
  withOrbit,
  type Block,
  type Orbit,
  type StoredOrbit,
} from '@nearblue/satellite/orbits';
import type { Pixels } from '@nearblue/product';
import { findSpectrometer, spectrumOf } from '@nearblue/sensors';
import { keyOf, putRecord, type Store } from '@nearblue/store';
import { digestOf } from '@nearblue/transfer';
import { readingRecipe } from './plan-orbits';
import { readingKey, type PlannedOrbit, type OrbitReading } from './stored';
import { requireSuitedModel } from './verdict';
import { waterShares } from './water';

export interface OrbitExtraction {
  job: OrbitJob;
  planned: PlannedOrbit;
  /** Where each of its files is on this machine. */
  paths: string[];
}

/** Gives the pixels that pass, and adds every pixel in the box to `counts`. */
async function screenBlock(
  block: Block,
  job: OrbitJob,
  counts: StoredOrbit['counts'],
): Promise<Pixels | undefined> {
  const [product, { sensor, bbox }] = [findRadianceModel(job.product), job.settings];
  const passes = (day: number, reason: string | undefined) => {
    const own = (counts[day] ??= {});
    if (reason && !Number.isNaN(day)) own[reason] = (own[reason] || 0) + 1;
    return !reason;
  };
  const { places, flagged, ice } = block;
  const inBox = [...flagged.keys()].filter(
    (i) => !bbox || isWithin(bbox, places.lat[i], places.lon[i]),
  );
  if (inBox.length === 0) return undefined;
  const surface = { ice, water: block.water ?? (await waterShares(places)) };
  const objectionTo = product.screenPlaces(places, surface);
  const wanted = inBox.filter((i) =>
    passes(places.day[i], flagged[i] ? 'flagged' : objectionTo(i)),
  );
  if (wanted.length === 0) return undefined;

  const pixels = { ...pickRows(places, wanted), spectra: block.spectra(wanted) };
  const whole = { ...pixels, ...pickRows(surface, wanted) };
  const faultOf = product.screenSpectra(whole, spectrumOf(findSpectrometer(sensor)));
  const kept = keepRows(pixels, (i) => passes(pixels.day[i], faultOf(i)));
  for (const day of kept.day) passes(day, KEPT);
  return kept.day.length > 0 ? kept : undefined;
}

async function storeOrbit(store: Store, id: string, orbit: Orbit, job: OrbitJob): Promise<void> {
  const { simulated, real, given } = orbit;
  const stored: StoredOrbit = { id, simulated, real, given, blocks: [], counts: {} };
  for (const block of orbit.blocks()) {
    const pixels = await screenBlock(block, job, stored.counts);
    if (pixels) stored.blocks.push(await putBlock(store, id, stored.blocks.length, pixels));
  }
  await putOrbit(store, stored);
}

/** Gives the file at fault, if the orbit cannot be read. */
export async function extractOrbit(
  store: Store,
  { job, planned, paths }: OrbitExtraction,
): Promise<Verdict | undefined> {
  const listings = filesIn(planned.files);
  const located = mapFiles(planned.files, (listing) => paths[listings.indexOf(listing)]);
  try {
    await withOrbit(job.settings.sensor, located, async (orbit) => {
      if (orbit.real) requireSuitedModel(job, listings[0].file.path);
      const sha256s = await Promise.all(paths.map((path) => digestOf(path, 'sha256')));
      const reading: OrbitReading = { id: keyOf([sha256s, readingRecipe(job)]), sha256s };
      if (!(await getOrbit(store, reading.id))) await storeOrbit(store, reading.id, orbit, job);
      await putRecord(store, readingKey(planned), reading);
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof OrbitFileError)) throw error;
    return { file: listings[paths.indexOf(error.path)].file.path, reason: error.message };
  }
}
