// What each of the three networks learns from. Each takes what those before it really give.
import { Scratch } from '@nearblue/science/kernels';
import { chainOf, interleaved, type Chain, type Step } from '@nearblue/models/learning';
import { bandName } from '@nearblue/sensors';
import { predictUv, UV_BANDS_NM } from '../uv-reflectance';
import { chainBandsNm, GREEN, UV_NM } from './bands';
import { adZhu } from './baselines';
import { upToDetritus } from './chain';
import { detritusFeatures, findDetritus } from './detritus';
import { CODINGS } from './encoding';
import { givenTo, type Given } from './given';
import { held } from './non-water';
import { findTotals } from './totals';
import { knownIn } from './waters';

export const UV_MODEL = 'uv-reflectance';

export const inputsAt = (bandsNm: readonly number[]) => [...bandsNm, UV_NM].map(bandName);

export async function estimate380({ upstream }: Chain, visible: Float32Array[]) {
  const bands = await predictUv(chainOf(upstream[UV_MODEL]))(visible);
  return Float32Array.from(bands[UV_BANDS_NM.indexOf(UV_NM)]);
}

/** From a learner's inputs. */
export async function givenFrom(chain: Chain, inputs: Float32Array[]): Promise<Given> {
  const visible = inputs.slice(0, -1);
  const uv = { estimated: await estimate380(chain, visible), measured: inputs.at(-1) };
  return givenTo(chain, visible, uv, new Uint8Array(visible[0].length), new Scratch());
}

export function stepsOf(chain: Chain): Step[] {
  const { inputBandsNm, encoding } = chain.card;
  const [coding, six] = [CODINGS[encoding], chainBandsNm(inputBandsNm)];
  const [inputs, bbpNames] = [inputsAt(inputBandsNm), six.map((nm) => `bbp_${nm}`)];
  const features = `asinh(Rrs / 2e-4) at ${six.join(', ')} nm${coding.knowsSource ? ', then 1 if 380 nm is measured and 0 if not' : ''}`;
  const beforeDetritus = async (spectra: Float32Array[]) =>
    upToDetritus(chain, await givenFrom(chain, spectra));
  const inputsOfDetritus = async (spectra: Float32Array[]) =>
    (await beforeDetritus(spectra)).detritusInputs;
  const detritusInputs = [...bbpNames, ...(coding.takesAbsorption ? ['adg_443', 'aph_443'] : [])];

  const backscattering: Step = {
    name: 'backscattering',
    inputs,
    outputs: bbpNames,
    units: 'm-1',
    coding: { features, outputs: `ln(bbp / Rrs at ${six[GREEN]} nm) at the same bands` },
    async examplesOf(truth) {
      const given = await givenFrom(chain, truth.inputs);
      const green = given.Rrs[GREEN];
      const targets = interleaved(knownIn(truth).bbp, (bbp, row) => Math.log(bbp / green[row]));
      return { features: given.features, targets };
    },
    predict: async (spectra) => (await findTotals(chain, await givenFrom(chain, spectra))).bbp,
  };

  const ratios: Step = {
    name: 'ratios',
    inputs,
    outputs: ['zeta', 'xi'],
    units: 'no units',
    coding: { features, outputs: coding.ratios },
    async examplesOf(truth) {
      const given = await givenFrom(chain, truth.inputs);
      const totals = await findTotals(chain, given);
      const { ag, ad, aph, aph380, adg380 } = knownIn(truth);
      const [bbp, targets] = [totals.bbp[GREEN], new Float32Array(2 * ag.length)];
      for (let row = 0; row < ag.length; row++) {
        // Many stations have ag alone.
        const adg = ag[row] + (ad[row] || adZhu(bbp[row]));
        const known = { zeta: aph380[row] / aph[row], xi: adg380[row] / adg, adg };
        const found = { a380: held(totals.a380[row]), a443: held(totals.a443[row]) };
        targets.set(coding.fromRatios(known, found), 2 * row);
      }
      return { features: given.features, targets };
    },
    async predict(spectra) {
      const { zeta, xi } = await beforeDetritus(spectra);
      return [zeta, xi];
    },
  };

  const detritus: Step = {
    name: 'detritus',
    inputs: detritusInputs,
    outputs: ['ad_443'],
    units: 'm-1',
    coding: { features: `ln(100 x) of ${detritusInputs.join(', ')}`, outputs: coding.detritus },
    collinear: true,
    async examplesOf(truth) {
      const { ag, ad } = knownIn(truth);
      return {
        features: detritusFeatures(await inputsOfDetritus(truth.inputs), new Scratch()),
        targets: ad.map((own, row) => coding.fromDetritus(own, own + ag[row])),
      };
    },
    inputsFrom: inputsOfDetritus,
    predict: async (own) => [await findDetritus(chain, own, own[own.length - 2], new Scratch())],
  };
  return [backscattering, ratios, detritus];
}
