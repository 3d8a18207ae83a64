// The default method: one network from reflectance to ln Kd, and another to absorption and backscattering.
import {
  putUncertainties,
  separated,
  sideBySide,
  softLog,
  type Chain,
} from '@nearblue/models/learning';
import {
  emptyFlagged,
  emptyValues,
  screen,
  type ProductOptions,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { Scratch, vectorised } from '@nearblue/science/kernels';
import { pureSeawater } from '@nearblue/science/optics';
import { featuresOf, ROWS_PER_CALL, UV_BANDS_NM } from '../uv-reflectance';
import { iopBandsNm, KD_BANDS_NM, KD_NAMES, optionalBandsNm } from './bands';
import { iopFromLog, kdFromLog, sunFeature, uvFeatures, violetFlags } from './formulas';
import { iopNames } from './waters';

const [putUvFeatures, putSunFeature] = [vectorised({ uvFeatures }), vectorised({ sunFeature })];
const flagViolet = vectorised({ violetFlags });
const [putKd, putIop] = [vectorised({ kdFromLog }), vectorised({ iopFromLog })];

/** Some rows. A UV band or a sun that is absent, or NaN, was not measured. */
interface Given {
  visible: readonly Float32Array[];
  uv: readonly (Float32Array | undefined)[];
  sunZenithDeg?: Float32Array;
}

/** The networks' features, and how many UV bands each row gave. It adds to `flags` what is outside the training range. */
export function featuresFrom(
  { card }: Chain,
  { visible, uv, sunZenithDeg }: Given,
  flags: Uint8Array = new Uint8Array(visible[0].length),
  scratch = new Scratch(),
) {
  const levels = featuresOf(visible, card, softLog, flags, scratch);
  const { count, sun } = scratch.columns(flags.length, 'count', 'sun');
  count.fill(UV_BANDS_NM.length - uv.length);
  const further = uv.flatMap((Rrs) => {
    const { step, given } = scratch.columns(flags.length, 'step', 'given');
    if (!Rrs) return [step.fill(0), given.fill(0)];
    putUvFeatures({ step, given, count, flags }, Rrs, levels[0], count, flags);
    return [step, given];
  });
  putSunFeature(sun, sunZenithDeg ?? 0);
  return { features: sideBySide([...levels, ...further, sun], scratch), count };
}

/** What the IOP network's logarithms leave out: pure water's absorption, and nothing of bbp. */
export function iopOffsets(bandsNm: readonly number[]): number[] {
  const aw = iopBandsNm(bandsNm).map((nm) => pureSeawater(nm).aw);
  return [...aw, ...aw.map(() => 0)];
}

export async function runKd(
  { networks }: Chain,
  features: Float32Array,
  rows: number,
  scratch = new Scratch(),
) {
  const Kd = separated(await networks[0](features, rows), KD_BANDS_NM.length, scratch);
  Kd.forEach((band, b) => putKd(band, band, pureSeawater(KD_BANDS_NM[b]).aw));
  return Kd;
}

export async function runIops(
  { networks, card }: Chain,
  features: Float32Array,
  rows: number,
  scratch = new Scratch(),
) {
  const offsets = iopOffsets(card.inputBandsNm);
  const iops = separated(await networks[1](features, rows), offsets.length, scratch);
  iops.forEach((iop, i) => putIop(iop, iop, offsets[i]));
  return iops;
}

/** Kd and the half-width of its 68% interval. The second network runs only for `iops`. */
export async function estimateByNetwork(
  spectra: Spectra,
  chain: Chain,
  { iops }: ProductOptions = {},
): Promise<Retrieved> {
  const allFlags = screen(spectra);
  const values: Retrieved['values'] = {};
  const output = (name: string) => (values[name] = emptyValues(allFlags.length));
  const results = ['measured_uv', ...KD_NAMES, ...(iops ? iopNames(spectra.bandsNm) : [])].map(
    output,
  );
  const allUnc = KD_NAMES.map((name) => output(`${name}_unc`));
  const [sun, ...uv] = [
    spectra.sunZenithDeg,
    ...optionalBandsNm(spectra.bandsNm).map((nm) => spectra.otherBand?.(nm)),
  ].map((column) => column && new Float32Array(column));

  const scratch = new Scratch();
  for (let start = 0; start < allFlags.length; start += ROWS_PER_CALL) {
    const part = (all: Float32Array) => all.subarray(start, start + ROWS_PER_CALL);
    const flags = allFlags.subarray(start, start + ROWS_PER_CALL);
    scratch.recycle();
    const given = {
      visible: spectra.Rrs.map(part),
      uv: uv.map((band) => band && part(band)),
      sunZenithDeg: sun && part(sun),
    };
    const { features, count } = featuresFrom(chain, given, flags, scratch);
    const Kd = await runKd(chain, features, flags.length, scratch);
    const found = iops ? await runIops(chain, features, flags.length, scratch) : [];
    [count, ...Kd, ...found].forEach((column, c) => results[c].set(column, start));
    const logSpreads = await chain.uncertainty?.(features, flags.length);
    if (logSpreads) putUncertainties(logSpreads, Kd, allUnc.map(part), scratch);
  }
  for (const column of Object.values(values)) emptyFlagged(column, allFlags);
  const flags = Uint16Array.from(allFlags);
  flagViolet(flags, spectra.Rrs[0], flags);
  return { values, flags };
}
