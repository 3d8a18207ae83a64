// The operations that look into the registry, or add to it.
import { basename, dirname } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import { splitName } from '@nearblue/insitu';
import {
  CARD_FILE,
  filesAt,
  listModels,
  modelsIn,
  readModel,
  register,
  toModel,
  type ModelCard,
} from '@nearblue/models';
import { findLearner, isRadianceModel } from '@nearblue/products';
import { findSpectrometer, spectrumOf } from '@nearblue/sensors';
import { createStore, storeAt } from '@nearblue/store';
import {
  explainModel,
  explanationPage,
  noiseRows,
  shapleyRows,
} from '@nearblue/validation/evaluation';
import { deliver } from '../analysis/reports';
import type { Options, OptionsOf } from '../caller';
import { placeOf } from '../options/places';
import { storeOf } from '../options/values';
import { aligned, answer } from '../outcome';
import { cardLines } from './card-lines';
import { namedModel, parseModel, requireSpectral, sensorOf } from './choice';
import { describeEntry, inOrder, showEntry } from './lists';
import { givenSpectra } from './measured-files';

export async function list(options: Options) {
  const store = await storeAt(storeOf(options));
  const [{ name }, sensor] = [parseModel(options.name), sensorOf(options)];
  const entries = (
    await listModels(store, ({ message }) => options.say(`warning: ${message}`))
  ).filter(
    ({ card }) => card.name === (name ?? card.name) && card.sensor === (sensor ?? card.sensor),
  );
  const models = await Promise.all(inOrder(entries).map((entry) => describeEntry(store, entry)));
  const rows = models.map(({ id, name, sensor, current, origin, preset, trainedAt, device }) => [
    id,
    name,
    sensor,
    current ? 'in use' : '',
    origin,
    preset,
    trainedAt.slice(0, 10),
    device,
  ]);
  const headings = ['id', 'name', 'sensor', '', 'from', 'preset', 'trained', 'on'];
  return answer({ models }, aligned([headings, ...rows], headings.length));
}

export async function show(options: Options) {
  const { store, entry } = await namedModel(options);
  const shown = await showEntry(store, entry);
  const { card, path, current, history } = shown;
  return answer(shown, [
    ...cardLines(card, path),
    '',
    ...history.map(
      ({ at, action, from, to, forced }) =>
        `${at} ${action} from ${from} to ${to}${forced ? ', forced' : ''}`,
    ),
    current ? 'It is in use.' : 'It is not in use.',
  ]);
}

export async function explain(options: Options) {
  const { store, entry } = await namedModel(options);
  requireSpectral(entry, 'explain');
  const result = await explainModel(
    toModel(await filesAt(entry)),
    await givenSpectra(entry, options),
    modelsIn(store),
  );
  const lines = [
    `${result.model.name}:${result.model.id}, on ${result.data}`,
    '',
    `Mean absolute Shapley values, ${result.units}:`,
    ...aligned(shapleyRows(result), 1),
    ...result.networks.flatMap((network, n) => [
      '',
      `Of network ${n + 1}, ${network.name}, ${network.units}:`,
      ...aligned(shapleyRows(network), 1),
    ]),
    '',
    `MARD % at ${result.outputs.join(' / ')}:`,
    ...aligned(noiseRows(result), 1),
  ];
  const html = await explanationPage(result, entry.card.run?.lossCurves);
  return deliver('explanation', { result, html }, lines, { ...options, files: options.insitu });
}

function hasOwnBands(card: ModelCard): boolean {
  const { name, sensor, inputBandsNm, outputBandsNm, radiances } = card;
  if (isRadianceModel(name))
    return (
      Boolean(radiances) && inputBandsNm.join() === spectrumOf(findSpectrometer(sensor)).join()
    );
  const { bandsNm, results } = findLearner(card);
  const wanted = [...bandsNm, ...results.map((result) => splitName(result)[1])];
  return [...inputBandsNm, ...outputBandsNm].join() === wanted.join();
}

export async function importModel(options: OptionsOf<'models import'>) {
  const typed = placeOf('The folder', options.folder);
  const place = basename(typed) === CARD_FILE ? dirname(typed) : typed;
  const model = await readModel(await storeAt(dirname(place)), basename(place));
  if (!model)
    throw new InputError(
      `${place} has no ${CARD_FILE}. Give the folder that "nearblue models show" names.`,
    );
  const { id, name, sensor } = model.card;
  if (!hasOwnBands(model.card))
    throw new InputError(
      `${place}: its bands are not those of ${name} for ${sensor}. Train it again.`,
    );
  const store = await createStore(storeOf(options));
  const path = store.locate(await register(store, model));
  return answer({ id, name, sensor, path }, [
    `${name}:${id} is in ${path}. To put it in use: nearblue models promote ${id}`,
  ]);
}
