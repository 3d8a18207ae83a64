// How the CDOM model is trained and scored.
import { SCHEDULES, type Presets, type Trainable } from '@nearblue/models/learning';
import { qaaCdom } from './baselines';
import { runChain } from './chain';
import { estimateCdom } from './estimate';
import { estimate380, givenFrom, inputsAt, stepsOf, UV_MODEL } from './steps';
import { RESULTS, simulateWaters, targetsAt, wavelengthsAt, withNoise } from './waters';

const PRESETS: Presets = {
  default: { ...SCHEDULES.default, encoding: 'shares', networkPerBand: false, epochs: 30 },
  paper: {
    ...SCHEDULES.paper,
    encoding: 'log',
    networkPerBand: false,
    hiddenWidths: [256, 128, 16],
    dropout: 0.1,
  },
};

export const cdomModel: Trainable = {
  name: 'cdom',
  forSensor({ bandsNm }) {
    const spectraOf = (inputs: Float32Array[]) => ({
      bandsNm,
      Rrs: inputs.slice(0, -1),
      otherBand: () => inputs.at(-1),
    });
    return {
      name: this.name,
      revision: 'cdom 1',
      presets: PRESETS,
      needs: [UV_MODEL],
      bandsNm,
      inputs: inputsAt(bandsNm),
      targets: targetsAt(bandsNm),
      results: RESULTS,
      units: 'm-1',
      measurements: {
        what: 'ag, ad and aph at 443 nm',
        advice: 'Give Rrs with measured absorption in columns named like ag443, or matchups of it.',
      },
      wavelengthsNm: wavelengthsAt(bandsNm),
      simulate: (simulation) => simulateWaters(bandsNm, simulation),
      withNoise: (truth, random) => withNoise(bandsNm, truth, random),
      steps: stepsOf,
      predict: (chain) => async (inputs) => {
        const { adg, ad, aph } = await runChain(chain, await givenFrom(chain, inputs));
        return [adg.map((both, row) => both - ad[row]), ad, aph];
      },
      async estimate(inputs, chain) {
        const spectra = spectraOf(inputs);
        return (await estimateCdom(spectra, await estimate380(chain, spectra.Rrs), chain)).values;
      },
      baseline(inputs) {
        const { values } = qaaCdom(spectraOf(inputs));
        return RESULTS.map((name) => values[name]);
      },
    };
  },
};
