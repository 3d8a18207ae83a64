import { memoryStore } from '@nearblue/store';
import {
  currentEntry,
  entryOf,
  filesAt,
  listModels,
  modelId,
  modelsIn,
  promote,
  readPromotions,
  register,
  rollBack,
} from './index';

const slot = { name: 'uv-reflectance', sensor: 'seawifs' };
const shipped = await filesAt(await currentEntry(undefined, slot));
const inUse = async (store) => (await modelsIn(store)(slot.name, slot.sensor)).card.id;

/** The shipped networks under another range, which makes another model. */
function variant(greatest) {
  const inputRange = shipped.card.inputRange.map(([least]) => [least, greatest]);
  const model = { ...shipped, card: { ...shipped.card, inputRange } };
  model.card.id = modelId(model);
  return model;
}

test('a registered model is not in use, and its card never changes', async () => {
  const [store, model] = [memoryStore('unused'), variant(0.1)];
  await register(store, model);
  await register(store, { ...model, card: { ...model.card, metrics: {} } });
  expect(await filesAt(await entryOf(store, slot, model.card.id))).toEqual(model);
  expect(await inUse(store)).toBe(shipped.card.id);
});

test('rollbacks undo promotions in turn, back to the shipped model, and all stay on record', async () => {
  const [store, one, two] = [memoryStore('unused'), variant(0.1), variant(0.2)];
  await promote(store, one, { from: shipped.card.id });
  await promote(store, two, { from: one.card.id, forced: true });
  const used = [await inUse(store)];
  for (let i = 0; i < 2; i++) used.push((await rollBack(store, slot)).to, await inUse(store));
  expect(used).toEqual([two, one, one, shipped, shipped].map(({ card }) => card.id));
  await expect(rollBack(store, slot)).rejects.toThrow('nothing to roll back');
  expect((await readPromotions(store, slot)).history).toMatchObject([
    { action: 'promote' },
    { action: 'promote', forced: true },
    { action: 'rollback' },
    { action: 'rollback' },
  ]);
});

test('of promotions gated against the same model, one wins', async () => {
  const [store, models] = [memoryStore('unused'), [0.1, 0.2, 0.3].map(variant)];
  const outcomes = await Promise.allSettled(
    models.map((model) => promote(store, model, { from: shipped.card.id })),
  );
  const winners = outcomes.filter(({ status }) => status === 'fulfilled');
  expect(winners.map(({ value }) => value.to)).toEqual([await inUse(store)]);
  await expect(promote(store, variant(0.25), { from: shipped.card.id })).rejects.toThrow(
    'Someone else',
  );
});

test('a source keeps its model through a promotion, and a plan can name another', async () => {
  const [store, model] = [memoryStore('unused'), variant(0.1)];
  const source = modelsIn(store);
  await source(slot.name, slot.sensor);
  await promote(store, model, { from: shipped.card.id });
  const pinned = (id) => modelsIn(store, { [slot.name]: id })(slot.name, slot.sensor);
  expect((await source(slot.name, slot.sensor)).card.id).toBe(shipped.card.id);
  expect((await pinned(shipped.card.id)).card.id).toBe(shipped.card.id);
  await expect(pinned('0123456789abcdef')).rejects.toMatchObject({ name: 'StalePlanError' });
});

test.each([
  ['model.onnx', () => Buffer.from('other'), 'do not give the id'],
  ['uncertainty.bin', () => undefined, 'has no uncertainty.bin'],
  [
    'card.json',
    (card) => Buffer.from(JSON.stringify({ ...card, encoding: 'linear' })),
    'do not give the id',
  ],
  [
    'card.json',
    (card) => Buffer.from(JSON.stringify({ ...card, sensor: '../x' })),
    'sensor is missing or wrong',
  ],
  [
    'card.json',
    (card) => Buffer.from(JSON.stringify({ ...card, formatVersion: 5 })),
    'Upgrade nearblue',
  ],
  ['card.json', () => Buffer.from('{'), 'not JSON'],
])('a change to %s is refused, and hides no other model (%#)', async (file, change, message) => {
  const [store, model] = [memoryStore('unused'), variant(0.15)];
  const [key, bytes] = [`${await register(store, model)}/${file}`, change(model.card)];
  await (bytes ? store.put(key, bytes) : store.remove(key));
  await expect(entryOf(store, slot, model.card.id).then(filesAt)).rejects.toThrow(message);
  const listed = await listModels(store, () => undefined);
  expect(listed.map(({ card }) => card.id)).toContain(shipped.card.id);
});
