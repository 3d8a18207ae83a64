import { putUncertainties, Scratch, type Chain } from '@nearblue/learning';
import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  screenWithDoubts,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { ROWS_PER_CALL } from '@nearblue/uv-reflectance';
import { chainBandsNm, UV_NM } from './bands';
import { runChain } from './chain';
import { givenTo, type Given } from './given';
import { absorptionResults } from './results';
import { absorptionOf, bbpOf, type Totals } from './totals';

/** The rows of one call to the networks. */
interface Block {
  start: number;
  flags: Uint8Array;
  /** Their part of `measured_380`. */
  source: Float32Array;
}

function putAbsorption(
  { totals, adg, ad, aph }: Awaited<ReturnType<typeof runChain>>,
  { measured }: Given,
  results: ReturnType<typeof absorptionResults>,
  { start, flags, source }: Block,
): void {
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] & EMPTY_FLAGS) continue;
    if (!(totals.a380[row] > 0 && totals.a443[row] > 0)) flags[row] |= FLAGS.non_physical;
    else if (results.put(start + row, adg[row] - ad[row], ad[row], aph[row]))
      source[row] = measured[row];
  }
}

function putIops(
  totals: Totals,
  band: number,
  out: { a: Float32Array; bbp: Float32Array },
  { start, flags }: Block,
): void {
  const [absorption, bbp] = [absorptionOf(totals, band), bbpOf(totals, band)];
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] & EMPTY_FLAGS) continue;
    const a = Math.fround(absorption[row]);
    out.bbp[start + row] = bbp[row];
    if (totals.Rrs[band][row] > 0 && a > 0 && a < Infinity) out.a[start + row] = a;
    else flags[row] |= FLAGS.outside_training_range;
  }
}

function flagUnestimated(estimated380: Float32Array, flags: Uint8Array): void {
  for (let i = 0; i < flags.length; i++)
    if (Number.isNaN(estimated380[i]) && !(flags[i] & EMPTY_FLAGS)) flags[i] |= FLAGS.non_physical;
}

/** DQAAG's results and the half-widths of their 68% intervals. `estimated380` serves where 380 nm is not measured. */
export async function estimateCdom(
  spectra: Spectra,
  estimated380: Float32Array,
  chain: Chain,
  iops = false,
): Promise<Retrieved> {
  const flags = screenWithDoubts(spectra);
  const measured380 = spectra.otherBand?.(UV_NM);
  const own = measured380 && new Float32Array(measured380);
  const results = absorptionResults(flags);
  const values: Retrieved['values'] = { ...results.values };
  const output = (name: string) => (values[name] = emptyValues(flags.length));
  const uncertainties = Object.keys(results.values).map((name) => output(`${name}_unc`));
  const source = output('measured_380');
  const bands = iops
    ? chainBandsNm(spectra.bandsNm).map((nm) => ({
        a: output(`a_${nm}`),
        bbp: output(`bbp_${nm}`),
      }))
    : [];

  flagUnestimated(estimated380, flags);
  const scratch = new Scratch();
  for (let start = 0; start < flags.length; start += ROWS_PER_CALL) {
    const end = start + ROWS_PER_CALL;
    const part = (all: Float32Array) => all.subarray(start, end);
    const block = { start, flags: flags.subarray(start, end), source: part(source) };
    const uv = { estimated: part(estimated380), measured: own && part(own) };
    scratch.recycle();
    const given = givenTo(chain, spectra.Rrs.map(part), uv, block.flags, scratch);
    const found = await runChain(chain, given);
    putAbsorption(found, given, results, block);
    bands.forEach((out, band) => putIops(found.totals, band, out, block));
    const logSpreads = await chain.uncertainty?.(given.features, block.flags.length);
    if (logSpreads)
      putUncertainties(
        logSpreads,
        Object.values(results.values).map(part),
        uncertainties.map(part),
      );
  }
  return { values, flags };
}
