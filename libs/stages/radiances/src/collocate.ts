// Pairs a day's pixels with the standard sensor's maps.
import type { NodeOf } from '@nearblue/jobs';
import { pairDay } from '@nearblue/matchup';
import { findRadianceModel } from '@nearblue/products';
import { getCached, putRecord, type Store } from '@nearblue/store';
import { putColumns } from '@nearblue/store/fields';
import { dayKey, loadPixels, openMaps, type GatheredDay } from './stored';

export async function isCollocated(store: Store, { key }: { key: string }): Promise<boolean> {
  const stored = await getCached<GatheredDay>(store, dayKey(key));
  return stored !== undefined && (!stored.pairs || store.has(stored.pairs.table));
}

export async function collocateDay(store: Store, node: NodeOf<'collocation'>): Promise<void> {
  const { key, product, daily, eightDay } = node;
  const day: GatheredDay = { ...(await loadPixels(store, node)), daily };
  const { moments, sample } = await pairDay(store, {
    day: day.day,
    blocks: day.blocks,
    variables: findRadianceModel(product).targets.map(({ name }) => name),
    daily: daily && (await openMaps(store, daily.folder)),
    eightDay: eightDay && (await openMaps(store, eightDay.folder)),
  });
  const table = dayKey(key, 'fields');
  if (sample) await putColumns(store, table, sample);
  const simulated = [day, daily, eightDay].some((one) => one?.simulated);
  await putRecord(store, dayKey(key), { ...day, pairs: moments && { table, moments, simulated } });
}
