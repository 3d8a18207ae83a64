import { existsSync, readFileSync } from 'node:fs';
import { referencePath } from '@nearblue/core/assets';
import { groupedFrom, type Grouped } from '@nearblue/validation/evaluation';
import { loadStations, numbersIn, spectraIn, takeRows, type Frame } from '@nearblue/insitu';
import type { Learner } from '@nearblue/models/learning';
import { sampleAt } from '@nearblue/science/optics';
import { UV_BANDS_NM } from '@nearblue/products/uv-reflectance';

export function pathOf(file: string): string {
  const path = referencePath(file);
  if (!existsSync(path))
    throw new Error(`${path} is missing. Set NEARBLUE_REFERENCE_DATA to the reference data.`);
  return path;
}

export const numbersInFile = (file: string, separator: string | RegExp) =>
  readFileSync(pathOf(file), 'utf8')
    .trim()
    .split(/[\r\n]+/)
    .map((line) => line.trim().split(separator).map(Number));

export async function readReference(file: string): Promise<Frame> {
  const [{ frame }] = await loadStations([pathOf(file)], { say: console.error });
  return frame;
}

export interface ReferenceSet {
  name: string;
  file: string;
  /** Its weight in the shipped models' training. With 0 it only scores. */
  share: number;
  /** With a share of 0, whether it sets the size of the uncertainty. */
  calibrates?: boolean;
  simulated?: boolean;
  /** For files that are no table of stations. */
  read?: () => Frame;
  /** Which rows to keep. */
  screen?: (frame: Frame) => (row: number) => boolean;
}

const RrsAt = (frame: Frame, nm: number) => sampleAt(spectraIn(frame, 'Rrs'), nm, 0);

/** Tropical Pacific, less the spectra that are uncertain or unlike clear ocean. */
export const SO_PACE: ReferenceSet = {
  name: 'SO-PACE (measured)',
  file: 'insitu/spectra/sopace_rrs.csv',
  share: 0.005,
  screen(frame) {
    const [unc, uv, green] = [
      numbersIn(frame, 'unc_at_359.6'),
      RrsAt(frame, 360),
      RrsAt(frame, 554),
    ];
    return (row) => unc[row] < 0.2 * uv[row] && green[row] >= 0.001 && green[row] <= 0.003;
  },
};

export const PACE: ReferenceSet = {
  name: 'PACE 2024 (satellite)',
  file: 'satellite/pace/pace_rrs_2024.csv',
  share: 0.006,
  screen(frame) {
    const uv = UV_BANDS_NM.map((nm) => RrsAt(frame, nm));
    return (row) => uv.every((band) => band[row] > 0.001);
  },
};

export const LOISEL: ReferenceSet = {
  name: 'Loisel 2023 (simulated)',
  file: 'simulated/loisel2023/loisel2023_Rrs.csv',
  share: 0,
  simulated: true,
};

export const COASTAL: ReferenceSet[] = [
  { name: 'St Lawrence (measured)', file: 'insitu/spectra/COPS_db.csv', share: 0 },
  { name: 'Missouri (measured)', file: 'insitu/spectra/missouri_rrs.csv', share: 0 },
];

export const REFERENCE_SETS = [SO_PACE, PACE, LOISEL, ...COASTAL];

export async function frameOf(set: ReferenceSet): Promise<Frame> {
  const all = set.read?.() ?? (await readReference(set.file));
  const rows = [...numbersIn(all, 'source_line').keys()].filter(set.screen?.(all) ?? (() => true));
  return takeRows(all, rows);
}

export async function readSet(set: ReferenceSet, learner: Learner): Promise<Grouped> {
  const grouped = groupedFrom(set.name, [{ frame: await frameOf(set) }], learner);
  return { ...grouped, simulated: set.simulated ?? false };
}
