// How the UV model is trained and scored.
import { Scratch } from '@nearblue/science/kernels';
import {
  columnsOf,
  interleaved,
  SCHEDULES,
  truthOf,
  type Chain,
  type Predict,
  type Presets,
  type Trainable,
} from '@nearblue/models/learning';
import { bandName } from '@nearblue/sensors';
import { asMeasured, synthesise } from '@nearblue/science/synthesis';
import { applyBaseline, BASELINES } from './baseline';
import { CODINGS } from './encoding';
import { estimateUv, runNetwork, UV_BANDS_NM } from './estimate';

const RESULTS = UV_BANDS_NM.map(bandName);

const PRESETS: Presets = {
  default: { ...SCHEDULES.default, encoding: 'log-ratio', networkPerBand: false },
  paper: {
    ...SCHEDULES.paper,
    encoding: 'linear',
    networkPerBand: true,
    hiddenWidths: [300, 75, 38, 18],
  },
};

export const predictUv =
  (chain: Chain): Predict =>
  async (inputs) =>
    (await runNetwork(chain, inputs, new Uint8Array(inputs[0].length), new Scratch())).Rrs;

export const uvModel: Trainable = {
  name: 'uv-reflectance',
  forSensor({ id, bandsNm }) {
    const [wavelengthsNm, inputs] = [[...UV_BANDS_NM, ...bandsNm], bandsNm.map(bandName)];
    const baseline = BASELINES.sensors[id];
    return {
      name: this.name,
      presets: PRESETS,
      needs: [],
      bandsNm,
      inputs,
      targets: RESULTS,
      results: RESULTS,
      units: 'sr-1',
      measurements: {
        what: `reflectance at ${UV_BANDS_NM.join(', ')} nm`,
        advice: 'Give measured Rrs that reaches the UV, or matchups of it.',
      },
      wavelengthsNm,
      simulate: (simulation) =>
        truthOf(synthesise({ ...simulation, wavelengthsNm }), RESULTS.length),
      withNoise: (truth, random) =>
        truthOf(
          asMeasured(columnsOf(truth), wavelengthsNm, random, (band) => band >= RESULTS.length),
          RESULTS.length,
        ),
      steps(chain) {
        const { feature, toOutput, features, outputs } = CODINGS[chain.card.encoding];
        const step = {
          name: 'reflectance',
          inputs,
          outputs: RESULTS,
          units: 'sr-1',
          coding: {
            features: `${features} at ${bandsNm.join(', ')} nm`,
            outputs: `${outputs} at ${UV_BANDS_NM.join(', ')} nm`,
          },
          predict: predictUv(chain),
        };
        return [
          {
            ...step,
            examplesOf: (truth) =>
              Promise.resolve({
                features: interleaved(truth.inputs, feature),
                targets: interleaved(truth.targets, (Rrs, row) =>
                  toOutput(Rrs, truth.inputs[0][row]),
                ),
              }),
          },
        ];
      },
      predict: predictUv,
      estimate: async (Rrs, chain) => (await estimateUv({ bandsNm, Rrs }, chain)).values,
      baseline: (Rrs) => baseline && applyBaseline(baseline, Rrs, bandsNm),
    };
  },
};
