import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { assetPath } from '@nearblue/assets';

export const MODEL_FORMAT_VERSION = 1;

/** What a model is, how it was made and how it scored. It is stored as `card.json`. */
export interface ModelCard {
  formatVersion: typeof MODEL_FORMAT_VERSION;
  id: string;
  name: string;
  sensor: string;
  inputBandsNm: number[];
  outputBandsNm: number[];
  /** The least and greatest Rrs seen in training, for each input band. */
  inputRange: [number, number][];
  training: Record<string, number | string | readonly number[]>;
  /** MARD in percent at each output band, by data set. */
  metrics: Record<string, { n: number; mardPercent: number[] }>;
}

/** A network in both of its forms. */
export interface NetworkFiles {
  onnx: Uint8Array;
  tfjsModel: Uint8Array;
  tfjsWeights: Uint8Array;
}

export const FILE_NAMES = {
  card: 'card.json',
  onnx: 'model.onnx',
  tfjsModel: 'model.json',
  tfjsWeights: 'weights.bin',
} as const;

/** A hash of all that decides a model's results. */
export function modelId(onnx: Uint8Array, inputRange: ModelCard['inputRange']): string {
  return createHash('sha256')
    .update(onnx)
    .update(JSON.stringify(inputRange))
    .digest('hex')
    .slice(0, 16);
}

export function shippedModelFolder(name: string, sensor: string): string {
  return assetPath('models', name, sensor);
}

export async function readCard(folder: string): Promise<ModelCard> {
  return JSON.parse(await readFile(`${folder}/${FILE_NAMES.card}`, 'utf8')) as ModelCard;
}

export async function readNetworkFiles(folder: string): Promise<NetworkFiles> {
  const [onnx, tfjsModel, tfjsWeights] = await Promise.all(
    [FILE_NAMES.onnx, FILE_NAMES.tfjsModel, FILE_NAMES.tfjsWeights].map((file) =>
      readFile(`${folder}/${file}`),
    ),
  );
  return { onnx, tfjsModel, tfjsWeights };
}
