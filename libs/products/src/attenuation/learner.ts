// How the attenuation model is trained and scored.
import {
  interleaved,
  SCHEDULES,
  type Chain,
  type Presets,
  type Step,
  type Trainable,
} from '@nearblue/models/learning';
import { bandName } from '@nearblue/sensors';
import { KD_BANDS_NM, KD_NAMES, optionalBandsNm } from './bands';
import { estimateByNetwork, featuresFrom, iopOffsets, runIops, runKd } from './network';
import { inputBandsNm, iopNames, simulateWaters, wavelengthsAt, withNoise } from './waters';

const LAYOUT = { encoding: 'log', networkPerBand: false, hiddenWidths: [64, 64] };

/** No paper has this network, so `paper` only takes the papers' simulation and schedule. */
const PRESETS: Presets = {
  default: { ...SCHEDULES.default, ...LAYOUT, epochs: 30 },
  paper: { ...SCHEDULES.paper, ...LAYOUT },
};

const inputNames = (bandsNm: readonly number[]) => [...inputBandsNm(bandsNm).map(bandName), 'sza'];

const givenIn = (bandsNm: readonly number[], inputs: Float32Array[]) => ({
  visible: inputs.slice(0, bandsNm.length),
  uv: inputs.slice(bandsNm.length, -1),
  sunZenithDeg: inputs.at(-1),
});

function stepsOf(chain: Chain): Step[] {
  const bandsNm = chain.card.inputBandsNm;
  const featuresOf = (inputs: Float32Array[]) =>
    featuresFrom(chain, givenIn(bandsNm, inputs)).features;
  const features = `asinh(Rrs / 2e-4) at ${bandsNm.join(', ')} nm, then for each of ${optionalBandsNm(bandsNm).join(', ')} nm: that less the first band's, and 1; or 0 and 0 where it is not measured. Last, the solar zenith angle over 90 degrees`;
  const shared = { inputs: inputNames(bandsNm), units: 'm-1' };
  const offsets = iopOffsets(bandsNm);
  return [
    {
      ...shared,
      name: 'attenuation',
      outputs: KD_NAMES,
      coding: { features, outputs: `ln Kd at ${KD_BANDS_NM.join(', ')} nm` },
      examplesOf: ({ inputs, targets }) =>
        Promise.resolve({
          features: featuresOf(inputs),
          targets: interleaved(targets.slice(0, KD_NAMES.length), Math.log),
        }),
      predict: (inputs) => runKd(chain, featuresOf(inputs), inputs[0].length),
    },
    {
      ...shared,
      name: 'iops',
      outputs: iopNames(bandsNm),
      coding: {
        features,
        outputs: `ln of ${iopNames(bandsNm).join(', ')}, with a less pure water's`,
      },
      examplesOf: ({ inputs, targets }) =>
        Promise.resolve({
          features: featuresOf(inputs),
          targets: interleaved(
            targets.slice(KD_NAMES.length).map((iop, i) => iop.map((value) => value - offsets[i])),
            (value) => (value > 0 ? Math.log(value) : NaN),
          ),
        }),
      predict: (inputs) => runIops(chain, featuresOf(inputs), inputs[0].length),
    },
  ];
}

export const attenuationModel: Trainable = {
  name: 'attenuation',
  forSensor({ bandsNm }) {
    return {
      name: this.name,
      revision: 'attenuation 1',
      presets: PRESETS,
      needs: [],
      bandsNm,
      inputs: inputNames(bandsNm),
      targets: [...KD_NAMES, ...iopNames(bandsNm)],
      results: KD_NAMES,
      units: 'm-1',
      measurements: {
        what: `Kd at ${KD_BANDS_NM.join(', ')} nm`,
        advice: 'Give Rrs with measured Kd in columns named like Kd380, or matchups of it.',
      },
      wavelengthsNm: wavelengthsAt(bandsNm),
      simulate: (simulation) => simulateWaters(bandsNm, simulation),
      withNoise: (truth, random) => withNoise(bandsNm, truth, random),
      steps: stepsOf,
      predict: (chain) => stepsOf(chain)[0].predict,
      async estimate(inputs, chain) {
        const { visible: Rrs, uv, sunZenithDeg } = givenIn(bandsNm, inputs);
        const otherBand = (nm: number) =>
          uv[optionalBandsNm(bandsNm).findIndex((band) => band === nm)];
        return (await estimateByNetwork({ bandsNm, Rrs, otherBand, sunZenithDeg }, chain)).values;
      },
      baseline: () => undefined,
    };
  },
};
