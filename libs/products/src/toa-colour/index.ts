import type { Product, RadianceModel } from '@nearblue/product';
import { estimate, features, TARGETS } from './estimate';
import { screenPlaces, screenSpectra } from './screen';

const NETWORK = {
  seed: 2022,
  spectra: 200_000,
  components: 30,
  hiddenWidths: [32, 32, 32, 32],
  batchSize: 256,
  leastGain: 0,
};

export const toaColourModel: RadianceModel = {
  name: 'toa-colour',
  reference: 'Fasnacht et al. 2022, Front. Remote Sens. 3, 846174',
  screenVersion: 1,
  standard: 'modis-aqua',
  targets: TARGETS,
  presets: {
    default: {
      preset: 'default',
      ...NETWORK,
      epochs: 60,
      learningRate: 5e-3,
      decay: 'cosine',
      patience: 60,
    },
    // The paper gives the 500 passes, and no batch size or learning rate.
    paper: {
      preset: 'paper',
      ...NETWORK,
      epochs: 500,
      learningRate: 1e-3,
      decay: 'none',
      patience: 500,
    },
  },
  screenPlaces,
  screenSpectra,
  features,
  coding:
    'the coefficients of the principal components, sun zenith, view zenith, relative azimuth and cross-track position',
  estimate,
  // Section 2.3.
  matchups: { maxKm: 10, maxSunZenithDeg: 60, maxViewZenithDeg: 70 },
};

export const toaColour: Product<'radiances'> = {
  name: toaColourModel.name,
  title: 'Ocean colour through cloud and glint',
  reference: toaColourModel.reference,
  version: 1,
  from: 'radiances',
  inputs: () => ({ models: [toaColourModel.name] }),
  picture: () => ({ variable: 'chlor_a', scale: 'log' }),
  variables: () => [...TARGETS],
  compute: ({ pixels, models }) => estimate(pixels, models[toaColourModel.name]),
};
