import { Scratch, vectorised } from '@nearblue/science/kernels';
import { putUncertainties, separated, sideBySide, type Chain } from '@nearblue/models/learning';
import { emptyValues, screen, type Retrieved, type Spectra } from '@nearblue/product';
import { CODINGS } from './encoding';
import { featuresOf } from './features';
import { screenedUv } from './formulas';

export const UV_BANDS_NM = [360, 380, 400] as const;

/** Enough rows to amortise a call to the network, and few enough to stay in cache. */
export const ROWS_PER_CALL = 4096;

const putScreened = vectorised({ screenedUv });

/** The network's reflectance at the UV bands, unscreened. It adds to `flags` what is outside the training range. */
export async function runNetwork(
  { card, networks }: Chain,
  visible: readonly Float32Array[],
  flags: Uint8Array,
  scratch: Scratch,
) {
  const { feature, putRrs } = CODINGS[card.encoding];
  const features = sideBySide(featuresOf(visible, card, feature, flags, scratch), scratch);
  const Rrs = separated(await networks[0](features, flags.length), UV_BANDS_NM.length, scratch);
  for (const band of Rrs) putRrs(band, band, visible[0]);
  return { features, Rrs };
}

/** Near-UV reflectance from the visible bands, after Wang et al. 2021, and the half-width of its 68% interval. */
export async function estimateUv(spectra: Spectra, model: Chain): Promise<Retrieved> {
  const allFlags = screen(spectra);
  const empty = () => UV_BANDS_NM.map(() => emptyValues(allFlags.length));
  const [Rrs, unc] = [empty(), empty()];
  const scratch = new Scratch();
  for (let start = 0; start < allFlags.length; start += ROWS_PER_CALL) {
    const part = (values: Float32Array) => values.subarray(start, start + ROWS_PER_CALL);
    const flags = allFlags.subarray(start, start + ROWS_PER_CALL);
    scratch.recycle();
    const found = await runNetwork(model, spectra.Rrs.map(part), flags, scratch);
    const [first, second, third] = Rrs.map(part);
    putScreened({ first, second, third, flags }, found.Rrs, flags);
    const logSpreads = await model.uncertainty?.(found.features, flags.length);
    if (logSpreads) putUncertainties(logSpreads, [first, second, third], unc.map(part), scratch);
  }
  const values = Object.fromEntries([
    ...UV_BANDS_NM.map((nm, band) => [`Rrs_${nm}`, Rrs[band]] as const),
    ...UV_BANDS_NM.map((nm, band) => [`Rrs_${nm}_unc`, unc[band]] as const),
  ]);
  return { values, flags: allFlags };
}
