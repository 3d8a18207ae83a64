import type { Model } from '@nearblue/models';
import { nearestBand } from '@nearblue/optics';
import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  RRS_STANDARD_NAME,
  type Product,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';

export const UV_BANDS_NM = [360, 380, 400] as const;

/** Enough rows to amortise a call to the network, and few enough to stay in cache. */
const ROWS_PER_CALL = 4096;
/** What a perfect white diffuser would reflect. */
const GREATEST_RRS = 1 / Math.PI;

/** The network's input: like a logarithm for strong signals, and defined where noise is negative. */
export function uvFeature(Rrs: number): number {
  const x = Math.abs(Rrs) / 2e-4;
  return Math.sign(Rrs) * Math.log(x + Math.sqrt(x * x + 1));
}

function screen({ bandsNm, Rrs }: Spectra, inputRange: readonly [number, number][]): Uint8Array {
  const flags = new Uint8Array(Rrs[0].length);
  const green = nearestBand(bandsNm, 555);
  Rrs.forEach((band, b) => {
    const [least, greatest] = inputRange[b];
    // Noise often takes red bands below zero. Up to green, no signal means a failed correction.
    const floor = b <= green ? 0 : -GREATEST_RRS;
    for (let i = 0; i < band.length; i++) {
      if (Number.isNaN(band[i])) flags[i] |= FLAGS.missing_band;
      else if (band[i] <= floor || band[i] > GREATEST_RRS) flags[i] |= FLAGS.non_physical;
      else if (band[i] < least || band[i] > greatest) flags[i] |= FLAGS.outside_training_range;
    }
  });
  return flags;
}

/**
 * Near-UV reflectance from the visible bands, after Wang et al. 2021. The network gives the
 * logarithm of each UV band's ratio to the bluest visible band. It is never asked to extrapolate:
 * a band outside the training range is held at the range's edge, and flagged.
 */
export async function estimateUv(spectra: Spectra, { card, run }: Model): Promise<Retrieved> {
  const { Rrs } = spectra;
  const flags = screen(spectra, card.inputRange);
  const results = UV_BANDS_NM.map(() => emptyValues(flags.length));
  for (let start = 0; start < flags.length; start += ROWS_PER_CALL) {
    const rows = Math.min(ROWS_PER_CALL, flags.length - start);
    const features = new Float32Array(rows * Rrs.length);
    card.inputRange.forEach(([least, greatest], b) => {
      for (let row = 0; row < rows; row++) {
        features[row * Rrs.length + b] = uvFeature(
          Math.min(greatest, Math.max(least, Rrs[b][start + row])),
        );
      }
    });
    const logRatios = await run(features, rows);
    for (let row = 0, i = start; row < rows; row++, i++) {
      if (flags[i] & EMPTY_FLAGS) continue;
      for (let uv = 0; uv < results.length; uv++) {
        results[uv][i] = Rrs[0][i] * Math.exp(logRatios[row * results.length + uv]);
      }
    }
  }
  return {
    values: Object.fromEntries(UV_BANDS_NM.map((nm, uv) => [`Rrs_${nm}`, results[uv]])),
    flags,
  };
}

export const uvReflectance: Product = {
  name: 'uv-reflectance',
  title: 'Near-ultraviolet reflectance',
  version: 1,
  reference: 'Wang et al. 2021, Remote Sens. Environ. 253, 112228',
  needs: [],
  models: ['uv-reflectance'],
  methods: [],
  hasIops: false,
  picture: { variable: 'Rrs_380', scale: 'linear' },
  variables: () =>
    UV_BANDS_NM.map((nm) => ({
      name: `Rrs_${nm}`,
      longName: `Remote sensing reflectance at ${nm} nm, estimated from the visible bands`,
      units: 'sr-1',
      standardName: RRS_STANDARD_NAME,
    })),
  retrieve: ({ spectra, models }) => estimateUv(spectra, models['uv-reflectance']),
};
