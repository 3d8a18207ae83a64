import { Scratch, vectorised } from '@nearblue/science/kernels';
import { putUncertainties, type Chain } from '@nearblue/models/learning';
import {
  emptyFlagged,
  emptyValues,
  screenWithDoubts,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { ROWS_PER_CALL } from '../uv-reflectance';
import { chainBandsNm, UV_NM } from './bands';
import { runChain } from './chain';
import { estimatedFlags, screenedAbsorption, screenedIops, totalsFlags } from './formulas';
import { givenTo } from './given';

const RESULTS = ['ag_443', 'ad_443', 'aph_443'];

const [flagUnestimated, flagTotals] = [vectorised({ estimatedFlags }), vectorised({ totalsFlags })];
export const putAbsorption = vectorised({ screenedAbsorption });
const putIops = vectorised({ screenedIops });

/** DQAAG's results and the half-widths of their 68% intervals. `estimated380` serves where 380 nm is not measured. */
export async function estimateCdom(
  spectra: Spectra,
  estimated380: Float32Array,
  chain: Chain,
  iops = false,
): Promise<Retrieved> {
  const allFlags = screenWithDoubts(spectra);
  const measured380 = spectra.otherBand?.(UV_NM);
  const own = measured380 && new Float32Array(measured380);
  const values: Retrieved['values'] = {};
  const output = (name: string) => (values[name] = emptyValues(allFlags.length));
  const results = RESULTS.map(output);
  const uncertainties = RESULTS.map((name) => output(`${name}_unc`));
  const source = output('measured_380');
  const bands = (iops ? chainBandsNm(spectra.bandsNm) : []).map((nm) =>
    [`a_${nm}`, `bbp_${nm}`].map(output),
  );

  flagUnestimated(allFlags, estimated380, allFlags);
  const scratch = new Scratch();
  for (let start = 0; start < allFlags.length; start += ROWS_PER_CALL) {
    const part = (all: Float32Array) => all.subarray(start, start + ROWS_PER_CALL);
    const flags = allFlags.subarray(start, start + ROWS_PER_CALL);
    const uv = { estimated: part(estimated380), measured: own && part(own) };
    scratch.recycle();
    const given = givenTo(chain, spectra.Rrs.map(part), uv, flags, scratch);
    const { totals, adg, ad, aph } = await runChain(chain, given);
    const [ag_443, ad_443, aph_443] = results.map(part);
    flagTotals(flags, totals, flags);
    putAbsorption({ ag_443, ad_443, aph_443, flags }, adg, ad, aph, flags);
    source.set(given.measured, start);
    for (const [b, band] of bands.entries()) {
      const [a, bbp] = band.map(part);
      putIops({ a, bbp, flags }, given.Rrs[b], totals.bbp[b], totals.water[b].bbw, flags);
    }
    const logSpreads = await chain.uncertainty?.(given.features, flags.length);
    if (logSpreads)
      putUncertainties(logSpreads, [ag_443, ad_443, aph_443], uncertainties.map(part), scratch);
  }
  emptyFlagged(source, allFlags);
  return { values, flags: allFlags };
}
