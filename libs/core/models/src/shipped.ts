import { modelId, readCard, readNetworkFiles, shippedModelFolder, type ModelCard } from './card';
import { availableEngine, loadNetwork, type Network } from './engines';

export interface Model {
  card: ModelCard;
  run: Network;
}

const loaded = new Map<string, Promise<Model>>();

async function loadModel(folder: string): Promise<Model> {
  const [card, files] = await Promise.all([readCard(folder), readNetworkFiles(folder)]);
  if (modelId(files.onnx, card.inputRange) !== card.id) {
    throw new Error(`The model in ${folder} does not match its card. Reinstall nearblue.`);
  }
  return { card, run: await loadNetwork(files, await availableEngine()) };
}

/** A model that ships with the package, loaded once in each thread. */
export function loadShippedModel(name: string, sensor: string): Promise<Model> {
  const folder = shippedModelFolder(name, sensor);
  const model = loaded.get(folder) ?? loadModel(folder);
  loaded.set(folder, model);
  return model;
}
