// What the registry says of its models, for the command line and the console alike.
import { filesAt, readPromotions, slotFolder, type Entry } from '@nearblue/models';
import { ALL_MODEL_NAMES } from '@nearblue/products';
import type { Store } from '@nearblue/store';

const pathOf = ({ store, folder }: Entry) => store.locate(folder);

async function isCurrent(store: Store, entry: Entry): Promise<boolean> {
  const id = (await readPromotions(store, entry.card)).promoted.at(-1);
  return id ? id === entry.card.id : entry.folder === slotFolder(entry.card);
}

export async function describeEntry(store: Store, entry: Entry) {
  const { id, name, sensor, training, run } = entry.card;
  return {
    id,
    name,
    sensor,
    current: await isCurrent(store, entry),
    origin: entry.origin,
    preset: 'preset' in training ? String(training.preset) : '',
    trainedAt: run?.finishedAt ?? '',
    device: run?.device.kind ?? '',
    path: pathOf(entry),
  };
}

/** By name, then sensor, and then the oldest first. */
export function inOrder(entries: readonly Entry[]): Entry[] {
  const order = ({ card: { name, sensor, run } }: Entry) =>
    [ALL_MODEL_NAMES.indexOf(name), sensor, run?.finishedAt ?? ''].join();
  return [...entries].sort((a, b) => order(a).localeCompare(order(b)));
}

/** Its card, once its files are checked against its id, and its promotions. */
export async function showEntry(store: Store, entry: Entry) {
  const { card } = await filesAt(entry);
  const { history } = await readPromotions(store, card);
  return {
    id: card.id,
    current: await isCurrent(store, entry),
    path: pathOf(entry),
    card,
    history: history.filter(({ from, to }) => [from, to].includes(card.id)),
  };
}
