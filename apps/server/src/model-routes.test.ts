import { currentEntry, filesAt, modelId, readPromotions, register } from '@nearblue/models';
import * as status from '@nearblue/graph/status';
import { memoryStore } from '@nearblue/store';

const { jest } = import.meta;
const planRerun = jest.fn(status.planRerun);
jest.unstable_mockModule('@nearblue/graph/status', () => ({ ...status, planRerun }));
const { modelRoutes } = await import('./model-routes');

const slot = { name: 'uv-reflectance', sensor: 'seawifs' };
const shipped = await filesAt(await currentEntry(undefined, slot));

/** The routes over a store with two candidates, and a gate whose verdict is given. Temporal is down. */
async function registry(passed = true) {
  const store = memoryStore('unused');
  const ids = [];
  for (const greatest of [0.1, 0.2]) {
    const inputRange = shipped.card.inputRange.map(([least]) => [least, greatest]);
    const model = { ...shipped, card: { ...shipped.card, inputRange } };
    ids.push((model.card.id = modelId(model)));
    await register(store, model);
  }
  const gate = { passed, trials: [], notes: [] };
  const run = jest.fn(async () => ({ of: 'spectra', gate, refusal: 'It is worse' }));
  const withTemporal = () => Promise.reject(new Error('Temporal does not answer.'));
  const app = modelRoutes({ store, options: {}, pool: { run }, withTemporal }).onError(
    ({ message }, c) => c.json({ error: message }),
  );
  const ask = async (path, body) =>
    (await app.request(path, body && { method: 'POST', body: JSON.stringify(body) })).json();
  const history = async () => (await readPromotions(store, slot)).history;
  const promotion = (to, more) => ({ ...slot, from: shipped.card.id, to, ...more });
  return { ids, run, ask, history, promotion };
}

test('a plan changes nothing, and its gate is not run again for the promotion', async () => {
  const { ids, run, ask, history, promotion } = await registry();
  expect(await ask('/models/promote/plan', { id: ids[0] })).toMatchObject(promotion(ids[0]));
  expect(await history()).toEqual([]);
  await ask('/models/promote', promotion(ids[0]));
  expect(run).toHaveBeenCalledTimes(1);
  const { models } = (await ask('/models')).slots.find(({ promoted }) => promoted);
  const stateOf = (id) => models.find((model) => model.id === id).state;
  expect([...ids, shipped.card.id].map(stateOf)).toEqual(['in use', 'candidate', 'replaced']);
});

test('a failed gate needs the override, which goes on record', async () => {
  const { ids, ask, history, promotion } = await registry(false);
  expect((await ask('/models/promote', promotion(ids[0]))).error).toContain(
    'override the promotion check',
  );
  await ask('/models/promote', promotion(ids[0], { force: true }));
  expect(await history()).toMatchObject([{ to: ids[0], forced: true }]);
});

test('a confirmation is refused once the model in use or the plan has changed', async () => {
  const { ids, ask, history, promotion } = await registry();
  const refusal = async (...request) => (await ask(...request)).error;
  expect(await refusal('/models/promote', promotion(ids[0], { rerun: 'old' }))).toContain(
    'plan has changed',
  );
  await ask('/models/promote', promotion(ids[0]));
  const { from, to } = await ask('/models/rollback/plan', slot);
  expect(await refusal('/models/promote', promotion(ids[1]))).toContain(`is now ${ids[0]}`);
  await ask('/models/promote', promotion(ids[1], { from: ids[0] }));
  expect(await refusal('/models/rollback', { ...slot, from, to })).toContain(`is now ${ids[1]}`);
  expect(await refusal('/models/rollback', { ...slot, from: ids[1], to })).toContain(
    'nothing was done',
  );
  expect((await history()).map((move) => move.to)).toEqual(ids);
});

test('a rerun is planned with the new model, and if it cannot start the promotion stands', async () => {
  const { ids, ask, history, promotion } = await registry();
  const planned = [];
  const plan = async (store) => {
    planned.push([(await currentEntry(store, slot)).card.id, await history()]);
    return {
      steps: [{ job: { settings: {}, subject: {} }, products: [], batches: 0, downloads: [] }],
      left: [],
    };
  };
  planRerun.mockImplementationOnce(plan).mockImplementationOnce(plan);
  const rerun = (await ask('/models/promote/plan', { id: ids[0] })).plan.key;
  expect(await ask('/models/promote', promotion(ids[0], { rerun }))).toMatchObject({
    move: { to: ids[0] },
    rerunError: 'Temporal does not answer.',
  });
  expect(planned).toEqual(Array(2).fill([ids[0], []]));
  expect(await history()).toHaveLength(1);
});

test('a card marks the scores that are not validation, and those that are simulated', async () => {
  const { ask } = await registry();
  const scoresOf = async (id) => (await ask(`/models/card?id=${id}`)).scores;
  // The second was fitted to some of a set's days.
  const scores = [...(await scoresOf(shipped.card.id)), ...(await scoresOf('fedb4db8b1472c7d'))];
  expect(scores[0].name).toBe('Every set, 18 cruises left out');
  expect(scores.some(({ heldOut }) => !heldOut)).toBe(true);
  for (const { name, heldOut, simulated } of scores)
    expect([heldOut, simulated]).toEqual([!name.includes('fitted'), name.includes('simulated')]);
});
