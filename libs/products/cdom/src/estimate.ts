import type { Chain } from '@nearblue/learning';
import { pureSeawater } from '@nearblue/optics';
import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  screenWithDoubts,
  type Retrieved,
  type Spectra,
} from '@nearblue/product';
import { ROWS_PER_CALL } from '@nearblue/uv-reflectance';
import { BLUE, chainBandsNm, UV, UV_NM } from './bands';
import { givenTo, runChain } from './chain';
import { absorptionResults } from './results';

/** DQAAG's results and the half-widths of their 68% intervals. `estimated380` serves where 380 nm is not measured. */
export async function estimateCdom(
  spectra: Spectra,
  estimated380: Float32Array,
  chain: Chain,
  iops = false,
): Promise<Retrieved> {
  const flags = screenWithDoubts(spectra);
  const measured380 = spectra.otherBand?.(UV_NM);
  const own = measured380 && Float32Array.from(measured380);
  const results = absorptionResults(flags);
  const values: Retrieved['values'] = { ...results.values };
  const output = (name: string) => (values[name] = emptyValues(flags.length));
  const spreads = Object.entries(results.values).map(([name, value]) => ({
    value,
    unc: output(`${name}_unc`),
  }));
  const source = output('measured_380');
  const bandsNm = chainBandsNm(spectra.bandsNm);
  const [uvWater, blueWater] = [bandsNm[UV], bandsNm[BLUE]].map(pureSeawater);
  const bands = iops
    ? bandsNm.map((nm) => ({ a: output(`a_${nm}`), bbp: output(`bbp_${nm}`) }))
    : [];

  for (let i = 0; i < flags.length; i++)
    if (!(flags[i] & EMPTY_FLAGS) && Number.isNaN(estimated380[i])) flags[i] |= FLAGS.non_physical;
  for (let start = 0; start < flags.length; start += ROWS_PER_CALL) {
    const end = Math.min(start + ROWS_PER_CALL, flags.length);
    const given = givenTo(
      chain,
      spectra.Rrs.map((band) => band.subarray(start, end)),
      { estimated: estimated380.subarray(start, end), measured: own?.subarray(start, end) },
      flags.subarray(start, end),
    );
    const { totals, ag, ad, aph } = await runChain(chain, given);
    const logSpreads = await chain.uncertainty?.(given.features, end - start);
    for (let i = start, row = 0; i < end; i++, row++) {
      if (flags[i] & EMPTY_FLAGS) continue;
      const absorbs = totals.a(UV, row) > uvWater.aw && totals.a(BLUE, row) > blueWater.aw;
      if (!results.put(i, absorbs ? ag[row] : NaN, ad[row], aph[row])) continue;
      source[i] = given.measured[row];
      for (let r = 0; logSpreads && r < spreads.length; r++)
        spreads[r].unc[i] = spreads[r].value[i] * Math.exp(logSpreads[row * spreads.length + r]);
      for (let band = 0; band < bands.length; band++) {
        const a = Math.fround(totals.a(band, row));
        bands[band].bbp[i] = totals.bbp[band][row];
        if (given.Rrs[band][row] > 0 && a > 0 && a < Infinity) bands[band].a[i] = a;
        else flags[i] |= FLAGS.outside_training_range;
      }
    }
  }
  return { values, flags };
}
