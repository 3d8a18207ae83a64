// A model as a folder of files.
import { createHash } from 'node:crypto';
import { DamagedError, InputError } from '@nearblue/core/errors';
import { asAbsent, checksumOf, type Store } from '@nearblue/store';
import { CARD, MODEL_FORMAT_VERSION, type ModelCard } from './card';

/** A network in both of its forms. */
export interface NetworkFiles {
  onnx: Uint8Array;
  tfjsModel: Uint8Array;
  tfjsWeights: Uint8Array;
}

export interface ModelFiles {
  card: ModelCard;
  network: NetworkFiles;
  /** One for each name in the card's `further`. */
  further?: NetworkFiles[];
  /** From the first network's features, the logarithm of each result's relative uncertainty. */
  uncertainty?: NetworkFiles;
  /** Eight bytes of hash for each measured spectrum that shaped it, so that none is used to score it. */
  seen?: Uint8Array;
  /** For a model of radiances, its `Basis` as JSON. It has no uncertainty. */
  basis?: Uint8Array;
}

export const CARD_FILE = 'card.json';
const SEEN_FILE = 'seen.bin';
const BASIS_FILE = 'components.json';
const FORMS = ['onnx', 'tfjsModel', 'tfjsWeights'] as const;

type FileNames = Record<keyof NetworkFiles, string>;

export const fileNamesOf = (name: string): FileNames => ({
  onnx: `${name}.onnx`,
  tfjsModel: `${name}.json`,
  tfjsWeights: `${name}.bin`,
});

export const FILE_NAMES = {
  network: { ...fileNamesOf('model'), tfjsWeights: 'weights.bin' },
  uncertainty: fileNamesOf('uncertainty'),
};

function filesOf(model: ModelFiles): [name: string, bytes: Uint8Array][] {
  const { card, network, further = [], uncertainty, seen, basis } = model;
  const networks = [
    [FILE_NAMES.network, network] as const,
    ...(card.further ?? []).map((name, i) => [fileNamesOf(name), further.at(i)] as const),
    [FILE_NAMES.uncertainty, uncertainty] as const,
  ];
  const named = networks.flatMap(([names, files]) =>
    FORMS.map((form) => [names[form], files?.[form]] as const),
  );
  return [...named, [SEEN_FILE, seen] as const, [BASIS_FILE, basis] as const].flatMap(
    ([name, bytes]) => (bytes ? [[name, bytes]] : []),
  );
}

/** A hash of all that decides a model's results. */
export function modelId(model: ModelFiles): string {
  const { formatVersion, name, sensor, inputBandsNm, outputBandsNm, encoding } = model.card;
  const { inputRange, shapeRange, radiances } = model.card;
  const meaning = [
    ...[name, sensor, inputBandsNm, outputBandsNm, encoding, inputRange, shapeRange],
    ...(radiances ? [radiances.simulated] : []),
  ];
  const parts =
    formatVersion === 1
      ? [model.network.onnx, JSON.stringify(inputRange)]
      : [...filesOf(model).flat(), JSON.stringify(meaning)];
  return parts
    .reduce((hash, part) => hash.update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 16);
}

const damaged = (store: Store, key: string, cause: string) =>
  new DamagedError(
    key,
    `${store.locate(key)} is damaged: ${cause}`,
    'Restore the model from a copy with "nearblue models import", or train it again.',
  );

/** Of a card's other fields, whatever their layout. Earlier releases' cards have none. */
const checksumOfCard = (fields: object) => checksumOf(Buffer.from(JSON.stringify(fields)));

export async function readCard(store: Store, folder: string): Promise<ModelCard | undefined> {
  const key = `${folder}/${CARD_FILE}`;
  const bytes = await store.get(key);
  if (!bytes) return undefined;
  let json: { formatVersion?: unknown; checksum?: unknown } | null;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes)) as typeof json;
  } catch {
    throw damaged(store, key, 'it is not JSON');
  }
  if (Number(json?.formatVersion) > MODEL_FORMAT_VERSION) {
    throw new InputError(
      `${store.locate(key)} has format version ${String(json?.formatVersion)}, and this nearblue reads up to version ${MODEL_FORMAT_VERSION}. Upgrade nearblue.`,
    );
  }
  const { checksum, ...fields } = json ?? {};
  if (checksum !== undefined && checksum !== checksumOfCard(fields))
    throw damaged(store, key, 'its checksum does not match');
  const { data, error } = CARD.safeParse(json);
  if (data) return data;
  throw damaged(store, key, `${error.issues[0].path.join('.') || 'it'} is missing or wrong`);
}

/** The model in a folder, checked against its id. Without a card there is none. */
export async function readModel(store: Store, folder: string): Promise<ModelFiles | undefined> {
  const card = await readCard(store, folder);
  if (!card) return undefined;
  const need = async (name: string) => {
    const bytes = await store.get(`${folder}/${name}`);
    if (!bytes) throw damaged(store, folder, `it has no ${name}`);
    return bytes;
  };
  const networkAs = async (names: FileNames) => {
    const [onnx, tfjsModel, tfjsWeights] = await Promise.all(
      FORMS.map((form) => need(names[form])),
    );
    return { onnx, tfjsModel, tfjsWeights };
  };
  const model = {
    card,
    network: await networkAs(FILE_NAMES.network),
    further: await Promise.all((card.further ?? []).map(fileNamesOf).map(networkAs)),
    ...(card.radiances && { basis: await need(BASIS_FILE) }),
    ...(card.formatVersion > 1 &&
      !card.radiances && {
        uncertainty: await networkAs(FILE_NAMES.uncertainty),
        seen: await need(SEEN_FILE),
      }),
  };
  if (modelId(model) !== card.id)
    throw damaged(store, folder, `its files do not give the id ${card.id}`);
  return model;
}

/** Writes the card last, so that a model is whole or absent. A sound card that is there already stays. */
export async function writeModel(store: Store, folder: string, model: ModelFiles): Promise<void> {
  const files = filesOf(model).map(([name, bytes]) => [`${folder}/${name}`, bytes] as const);
  for (const [key, bytes] of files) await store.put(key, bytes);
  await store.flush?.(files.map(([key]) => key));
  if (!(await readModel(store, folder).catch(asAbsent(store))))
    await writeCard(store, folder, model.card);
}

export async function writeCard(store: Store, folder: string, card: ModelCard): Promise<void> {
  const key = `${folder}/${CARD_FILE}`;
  const text = JSON.stringify({ ...card, checksum: checksumOfCard(card) }, null, 2);
  await store.putIf(key, Buffer.from(`${text}\n`), (await store.getTagged(key))?.tag, {
    durable: true,
  });
}
