// A model's id is the checksum of its networks, and its card has its own.
import { CARD_FILE, entryOf, filesAt, readModel, register, writeCard } from '@nearblue/models';
import { hasChecksum, missing, type Checked, type Store } from '@nearblue/store';

export async function checkModel(store: Store, folder: string): Promise<Checked | undefined> {
  const [key, model] = [`${folder}/${CARD_FILE}`, await readModel(store, folder)];
  if (!model) return { damage: (await store.list(folder)).length > 0 ? [missing(store, key)] : [] };
  const card = await store.get(key);
  if (!card || hasChecksum(card)) return undefined;
  return { damage: [], adopt: () => writeCard(store, folder, model.card) };
}

/** Only a model that ships has another copy. */
export async function restoreModel(store: Store, folder: string): Promise<void> {
  const [, name, sensor, id] = folder.split('/');
  const shipped = await entryOf(undefined, { name, sensor }, id);
  if (shipped) await register(store, await filesAt(shipped));
}
