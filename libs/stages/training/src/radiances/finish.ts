// From a finished run on radiances to a scored model in the registry.
import { estimatedOf, knownOf, skillsWhere } from '@nearblue/validation/evaluation';
import { getColumns } from '@nearblue/store/fields';
import { splitName } from '@nearblue/insitu';
import type { TrainResult } from '@nearblue/jobs';
import { rangeOf, unscaledColumns } from '@nearblue/models/learning';
import {
  availableEngine,
  FILE_NAMES,
  modelId,
  readCard,
  register,
  toModel,
  type ModelCard,
  type ModelFiles,
  type RadianceFacts,
} from '@nearblue/models';
import { learntName, type Pairs } from '@nearblue/product';
import { findSpectrometer, spectrumOf } from '@nearblue/sensors';
import type { Skill } from '@nearblue/science/statistics';
import { keyOf, type Store } from '@nearblue/store';
import { runFacts } from '../assemble';
import { loadCheckpoint } from '../checkpoint';
import { differenceBetweenEngines, requireSameEngines } from '../engines';
import { exportNetworks } from '../export';
import { DivergedError } from '../fit';
import { loadRadianceData, type RadianceData } from './examples';
import { finishedNetwork, widthsOf } from './learn';
import { fitLinear } from './linear';

type Loaded = Awaited<ReturnType<typeof loadRadianceData>>;

const rounded = (value: number) => (Number.isFinite(value) ? Number(value.toPrecision(4)) : null);

function figuresOf(skills: readonly Skill[]) {
  const each = (measure: keyof Skill) => skills.map((skill) => rounded(skill[measure]));
  return { rmse: each('rmse'), mae: each('mae'), bias: each('bias'), r2: each('r2') };
}

async function scoresOf(
  files: ModelFiles,
  loaded: Loaded,
  test: Pairs,
): Promise<RadianceFacts['scores']> {
  const { product, basis, pairs, examplesOf } = loaded;
  const [known, network] = [
    knownOf(product, test),
    await estimatedOf(product, toModel(files), test),
  ];
  const regress = fitLinear(examplesOf(pairs), basis.featureRange.length);
  const linear = unscaledColumns(regress(examplesOf(test).features), basis.targetRange);
  const sets = { 'daily or 8-day': [0, 1], daily: [1], '8-day': [0] };
  const scores = Object.entries(sets).map(([name, kinds]) => {
    const counts = (row: number) =>
      kinds.includes(test.daily[row]) && !Number.isNaN(network[0][row]);
    const [own, plain] = [network, linear].map((estimated) =>
      skillsWhere(estimated, known, counts),
    );
    return [name, { n: own[0].n, network: figuresOf(own), linear: figuresOf(plain) }] as const;
  });
  return Object.fromEntries(scores.filter(([, { n }]) => n > 0));
}

/** Exports a run's model, scores it on the held-out period, and registers it. It is not in use until it is promoted. */
export async function registerRadianceModel(
  store: Store,
  input: RadianceData & { run: string },
): Promise<Omit<TrainResult, 'status'>> {
  const { job, run } = input;
  const checkpoint = await loadCheckpoint(store, run);
  const fit = checkpoint?.fits.at(0);
  if (!checkpoint || !fit?.done)
    throw new Error(`${store.locate(run)} holds no finished training. Run the command again.`);
  const loaded = await loadRadianceData(store, input);
  const { product, basis, pairs, simulated, examplesOf } = loaded;
  const { variances, totalVariance } = basis.components;
  const outputs = product.targets.map(learntName);
  const radiances: RadianceFacts = {
    simulated,
    standard: product.standard,
    fittedDays: loaded.fittedDays,
    heldOut: job.heldOut.name,
    heldOutTable: loaded.heldOut,
    pixels: { components: loaded.pixels, network: pairs.day.length },
    varianceKept: variances.reduce((sum, variance) => sum + variance) / totalVariance,
    scores: {},
  };
  const card: ModelCard = {
    formatVersion: 4,
    id: '',
    name: product.name,
    sensor: job.settings.sensor,
    inputBandsNm: spectrumOf(findSpectrometer(job.settings.sensor)),
    outputBandsNm: product.targets.map(({ name }) => splitName(name)[1]).filter(Number.isFinite),
    outputs,
    encoding: 'principal-components',
    inputRange: pairs.spectra.map(rangeOf),
    training: {
      data: simulated ? 'simulated' : 'real',
      backend: checkpoint.device.backend,
      ...job.training,
    },
    data: { hash: keyOf([input.prepared]), measured: [] },
    run: runFacts(checkpoint),
    metrics: {},
    radiances,
  };
  const network = finishedNetwork(loaded, { widths: widthsOf(input, loaded), weights: fit.best });
  const coding = `features: ${product.coding}. outputs: ${outputs.join(', ')}. Each is scaled to 0-1 as components.json says.`;
  const files: ModelFiles = {
    card,
    network: await exportNetworks([network], FILE_NAMES.network.tfjsWeights, coding),
    basis: Buffer.from(`${JSON.stringify(basis)}\n`),
  };
  card.id = modelId(files);
  const test = await getColumns<Pairs>(store, loaded.heldOut);
  radiances.scores = await scoresOf(files, loaded, test);
  if (Object.keys(radiances.scores).length === 0)
    throw new DivergedError(
      'The trained network gives no physical result, so no model was registered. Lower --learning-rate.',
    );
  if ((await availableEngine()) === 'onnxruntime') {
    const difference = await differenceBetweenEngines(
      files.network,
      examplesOf(test).features,
      test.day.length,
    );
    card.engineDifference = requireSameEngines(difference);
  }
  const folder = await register(store, files);
  return { card: (await readCard(store, folder)) ?? card, path: store.locate(folder) };
}
