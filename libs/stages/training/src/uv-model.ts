import {
  MODEL_FORMAT_VERSION,
  modelId,
  type Model,
  type ModelCard,
  type NetworkFiles,
} from '@nearblue/models';
import type { Sensor } from '@nearblue/sensors';
import { mard, meanAndSd } from '@nearblue/statistics';
import { seededRandom, synthesise, type Random } from '@nearblue/synthesis';
import { estimateUv, UV_BANDS_NM, uvFeature } from '@nearblue/uv-reflectance';
import { exportNetwork } from './export';
import { fitNetwork, foldScaler, type Examples } from './fit';

const UV_PRESET = {
  seed: 2021,
  spectra: 200_000,
  heldOutShare: 0.2,
  hiddenWidths: [64, 64],
  epochs: 40,
  batchSize: 512,
  learningRate: 5e-3,
  /** A composite's cells range from one noisy pixel to a mean of hundreds, so only some get noise. */
  noisyShare: 0.5,
  /** Fresh each epoch: a share of the signal, plus a floor that differs from spectrum to spectrum. */
  noiseRelative: 0.005,
  noiseFloorRrs: [1e-5, 4e-5],
};
export type UvPreset = typeof UV_PRESET;

/** The settings of the shipped models. Sensors with a sixth band get a third hidden layer. */
export function uvPreset({ bandsNm }: Sensor): UvPreset {
  return bandsNm.length > 5 ? { ...UV_PRESET, hiddenWidths: [64, 64, 64] } : UV_PRESET;
}

/** Spectra with their true UV reflectance, as one array for each band. */
export interface UvTruth {
  visible: Float32Array[];
  uv: Float32Array[];
}

/** The simulated spectra, split into those to learn from and those that only score. */
export function syntheticSplit(
  sensor: Sensor,
  preset: UvPreset,
): { training: UvTruth; heldOut: UvTruth } {
  const wavelengthsNm = [...UV_BANDS_NM, ...sensor.bandsNm];
  const Rrs = synthesise({ count: preset.spectra, seed: preset.seed, wavelengthsNm });
  const cut = Math.round(preset.spectra * (1 - preset.heldOutShare));
  const part = (start: number, end: number) => {
    const bands = Rrs.map((band) => band.slice(start, end));
    return { uv: bands.slice(0, UV_BANDS_NM.length), visible: bands.slice(UV_BANDS_NM.length) };
  };
  return { training: part(0, cut), heldOut: part(cut, preset.spectra) };
}

/** The spectra in a fresh order and with fresh noise. */
function withNoise({ visible, uv }: UvTruth, preset: UvPreset, random: Random): UvTruth {
  const order = Array.from(visible[0].keys());
  for (let i = order.length - 1; i > 0; i--) {
    const j = Math.floor(random.uniform() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  const [quiet, loud] = preset.noiseFloorRrs;
  const floors = order.map(() =>
    random.uniform() < preset.noisyShare ? quiet + (loud - quiet) * random.uniform() : 0,
  );
  const noise = (Rrs: number, floor: number) =>
    floor === 0 ? 0 : Rrs * preset.noiseRelative * random.normal() + floor * random.normal();
  const noisy = (band: Float32Array) =>
    Float32Array.from(order, (from, i) => band[from] + noise(band[from], floors[i]));
  return {
    visible: visible.map(noisy),
    uv: uv.map((band) => Float32Array.from(order, (from) => band[from])),
  };
}

function toExamples(
  { visible, uv }: UvTruth,
  scaler: readonly { mean: number; sd: number }[],
): Examples {
  // A spectrum whose blue band noise has taken below zero is never retrieved, so it is not learnt.
  const rows = Array.from(visible[0].keys()).filter((i) => visible[0][i] > 0);
  const features = new Float32Array(rows.length * visible.length);
  const targets = new Float32Array(rows.length * uv.length);
  rows.forEach((i, row) => {
    visible.forEach((band, b) => {
      features[row * visible.length + b] = (uvFeature(band[i]) - scaler[b].mean) / scaler[b].sd;
    });
    uv.forEach((band, b) => (targets[row * uv.length + b] = Math.log(band[i] / visible[0][i])));
  });
  return { features, targets };
}

const rangeOf = (band: Float32Array): [number, number] => [
  Number(band.reduce((a, b) => Math.min(a, b)).toPrecision(4)),
  Number(band.reduce((a, b) => Math.max(a, b)).toPrecision(4)),
];

/** Trains the UV network at a sensor's own bands, on simulated spectra alone. */
export async function trainUvModel(
  sensor: Sensor,
  preset: UvPreset,
  onEpoch?: (epoch: number, loss: number) => void,
): Promise<{ card: ModelCard; files: NetworkFiles }> {
  const { training } = syntheticSplit(sensor, preset);
  const random = seededRandom(preset.seed + 1);
  const scaler = training.visible.map((band) => meanAndSd(band.map(uvFeature)));
  const inputRange = withNoise(training, preset, random).visible.map(rangeOf);
  const network = await fitNetwork({
    ...preset,
    widths: [sensor.bandsNm.length, ...preset.hiddenWidths, UV_BANDS_NM.length],
    random,
    drawEpoch: () => toExamples(withNoise(training, preset, random), scaler),
    onEpoch,
  });
  await foldScaler(network, scaler);
  const files = await exportNetwork(
    network,
    `features: asinh(Rrs / 2e-4) at ${sensor.bandsNm.join(', ')} nm. ` +
      `outputs: ln(Rrs / Rrs_${sensor.bandsNm[0]}) at ${UV_BANDS_NM.join(', ')} nm.`,
  );
  network.dispose();
  const card: ModelCard = {
    formatVersion: MODEL_FORMAT_VERSION,
    id: modelId(files.onnx, inputRange),
    name: 'uv-reflectance',
    sensor: sensor.id,
    inputBandsNm: [...sensor.bandsNm],
    outputBandsNm: [...UV_BANDS_NM],
    inputRange,
    training: { data: 'simulated', backend: 'TensorFlow.js wasm', ...preset },
    metrics: {},
  };
  return { card, files };
}

/** MARD at each UV band, through the same function that retrieval uses. */
export async function scoreUvModel(
  model: Model,
  truth: UvTruth,
): Promise<ModelCard['metrics'][string]> {
  const { values } = await estimateUv(
    { bandsNm: model.card.inputBandsNm, Rrs: truth.visible },
    model,
  );
  const estimates = UV_BANDS_NM.map((nm) => values[`Rrs_${nm}`]);
  const retrieved = (_: number, i: number) => !Number.isNaN(estimates[0][i]);
  return {
    n: estimates[0].filter(retrieved).length,
    mardPercent: estimates.map((band, b) =>
      Number((100 * mard(band.filter(retrieved), truth.uv[b].filter(retrieved))).toFixed(3)),
    ),
  };
}
