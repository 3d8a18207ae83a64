import { StalePlanError } from '@nearblue/core/errors';
import type { Store } from '@nearblue/store';
import { parseBasis, type Basis } from './basis';
import type { ModelCard } from './card';
import { availableEngine, loadNetwork, type Engine, type Network } from './engines';
import type { ModelFiles, NetworkFiles } from './files';
import { currentEntry, entryOf, filesAt } from './registry';

export interface Model {
  card: ModelCard;
  networks: Network[];
  runUncertainty?: Network;
  basis?: Basis;
}

/** Gives the model of a name for a sensor, and the same one each time. */
export type ModelSource = (name: string, sensor: string) => Promise<Model>;

/** No engine is loaded until a network first runs. */
export function toModel(model: ModelFiles, engine?: Engine): Model {
  const { card, network, further = [], uncertainty, basis } = model;
  const lazily = (files: NetworkFiles): Network => {
    let loading: Promise<Network> | undefined;
    const load = async () => loadNetwork(files, engine ?? (await availableEngine()));
    return async (features, rows) => (await (loading ??= load()))(features, rows);
  };
  const networks = [network, ...further].map(lazily);
  return {
    card,
    networks,
    runUncertainty: uncertainty && lazily(uncertainty),
    basis: basis && parseBasis(basis),
  };
}

/** By id, so that each thread loads a model once. */
const loaded = new Map<string, Model>();

/** The models in use in a store, or with none the shipped ones; but first those that `ids` names. */
export function modelsIn(
  store?: Store,
  ids: Readonly<Partial<Record<string, string>>> = {},
): ModelSource {
  const load: ModelSource = async (name, sensor) => {
    const [slot, id] = [{ name, sensor }, ids[name]];
    const entry = await (id ? entryOf(store, slot, id) : currentEntry(store, slot));
    if (!entry) throw new StalePlanError(`This worker has no ${name} model with the id ${id}`);
    const model = loaded.get(entry.card.id) ?? toModel(await filesAt(entry));
    loaded.set(entry.card.id, model);
    return model;
  };
  const chosen = new Map<string, Promise<Model>>();
  return (name, sensor) => {
    const model = chosen.get(`${name}/${sensor}`) ?? load(name, sensor);
    chosen.set(`${name}/${sensor}`, model);
    return model;
  };
}

export const loadShippedModel = modelsIn();
