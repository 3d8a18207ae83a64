import { putUncertainties, sideBySide, Scratch, type Chain } from '@nearblue/learning';
import {
  EMPTY_FLAGS,
  emptyFlagged,
  emptyValues,
  FLAGS,
  GREATEST_RRS,
  screen,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { CODINGS, type Coding } from './encoding';
import { featuresOf } from './features';

export const UV_BANDS_NM = [360, 380, 400] as const;

/** Enough rows to amortise a call to the network, and few enough to stay in cache. */
export const ROWS_PER_CALL = 4096;

/** The rows of one call to the network. */
interface Block {
  blue: Float32Array;
  Rrs: Float32Array[];
  flags: Uint8Array;
}

/** Writes the reflectance at one UV band, and flags what no water has. */
function putBand(outputs: Float32Array, band: number, { toRrs }: Coding, block: Block): void {
  const { blue, flags } = block;
  const [Rrs, width] = [block.Rrs[band], block.Rrs.length];
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] & EMPTY_FLAGS) continue;
    const value = Math.fround(toRrs(outputs[row * width + band], blue[row]));
    Rrs[row] = value;
    if (!(value > 0 && value <= GREATEST_RRS)) flags[row] |= FLAGS.non_physical;
  }
}

/** Near-UV reflectance from the visible bands, after Wang et al. 2021, and the half-width of its 68% interval. */
export async function estimateUv(spectra: Spectra, model: Chain): Promise<Retrieved> {
  const coding = CODINGS[model.card.encoding];
  const flags = screen(spectra);
  const empty = () => UV_BANDS_NM.map(() => emptyValues(flags.length));
  const [Rrs, unc] = [empty(), empty()];
  const scratch = new Scratch();
  for (let start = 0; start < flags.length; start += ROWS_PER_CALL) {
    const part = (values: Float32Array) => values.subarray(start, start + ROWS_PER_CALL);
    const visible = spectra.Rrs.map(part);
    const block = {
      blue: visible[0],
      Rrs: Rrs.map(part),
      flags: flags.subarray(start, start + ROWS_PER_CALL),
    };
    scratch.recycle();
    const columns = featuresOf(visible, model.card, coding.feature, block.flags, scratch);
    const features = sideBySide(columns, scratch);
    const outputs = await model.networks[0](features, block.flags.length);
    for (const band of Rrs.keys()) putBand(outputs, band, coding, block);
    for (const band of block.Rrs) emptyFlagged(band, block.flags);
    const logSpreads = await model.uncertainty?.(features, block.flags.length);
    if (logSpreads) putUncertainties(logSpreads, block.Rrs, unc.map(part));
  }
  const values = Object.fromEntries([
    ...UV_BANDS_NM.map((nm, band) => [`Rrs_${nm}`, Rrs[band]] as const),
    ...UV_BANDS_NM.map((nm, band) => [`Rrs_${nm}_unc`, unc[band]] as const),
  ]);
  return { values, flags };
}
