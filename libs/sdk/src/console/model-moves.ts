// Promotions and rollbacks: first all that they would do, and then just that.
import { InputError, messageOf } from '@nearblue/core/errors';
import { planRerun } from '@nearblue/graph/status';
import type { MoveConfirmed, Moved, MovePreview } from '@nearblue/jobs/api';
import {
  planRollBack,
  promote,
  readPromotions,
  rollBack,
  shippedId,
  supposing,
  type Move,
  type Slot,
} from '@nearblue/models';
import type { Store } from '@nearblue/store';
import { surveyForModel } from '../maps/rerun-plans';
import { contestOf, findModel } from '../models/choice';
import { staleRecords } from '../records/rerun';
import type { Backend } from './backend';
import { ConflictError } from './errors';
import type { Trials } from './model-trials';
import { planKey, previewOf, startPlan } from './rerun-previews';

/** The plan of `--rerun`, were the model `to` in use. */
async function planAfter({ store, options }: Backend, slot: Slot, to: string) {
  const after = supposing(store, slot, to);
  const standings = (await surveyForModel(after, options, slot)).map((standing) => {
    // The survey's own words would say that the move is made.
    const detail = `made with ${standing.subject?.published.head.models[slot.name]}`;
    return { ...standing, causes: standing.causes.map((cause) => ({ ...cause, detail })) };
  });
  const records = (await staleRecords(after, options, { moved: slot })).map((record) => ({
    ...record,
    products: record.products.map((one) => ({ ...one, causes: ['model: made with another one'] })),
  }));
  return { ...(await planRerun(after, standings)), records };
}

async function requireInUse(store: Store, { from, ...slot }: MoveConfirmed): Promise<void> {
  const inUse = (await readPromotions(store, slot)).promoted.at(-1) ?? (await shippedId(slot));
  if (inUse !== from)
    throw new ConflictError(
      `The model in use was ${from} when the plan was shown, and is now ${inUse}, so nothing was changed.`,
    );
}

/** Whatever can refuse comes before the move. Once it is made, a failure must not hide it. */
async function moveAndRerun(
  backend: Backend,
  confirmed: MoveConfirmed,
  make: () => Promise<Move>,
): Promise<Moved> {
  const { rerun, to } = confirmed;
  const plan = rerun === undefined ? undefined : await planAfter(backend, confirmed, to);
  if (plan && planKey(plan) !== rerun)
    throw new ConflictError(
      'The rerun plan has changed since it was shown, so nothing was changed. Look at the new one.',
    );
  const move = await make();
  if (!plan) return { move };
  try {
    return { move, run: (await startPlan(backend, plan))?.run };
  } catch (error) {
    return { move, rerunError: messageOf(error) };
  }
}

async function contestFor(store: Store, id: string) {
  const contest = await contestOf(store, await findModel(store, id, undefined));
  const { card } = contest.candidate;
  if (card.id === contest.previous)
    throw new InputError(`${card.id} is in use for ${card.sensor} already.`);
  return contest;
}

export const checkPromotion = async ({ store }: Backend, trials: Trials, id: string) =>
  trials.check(await contestFor(store, id));

export async function previewPromotion(
  backend: Backend,
  trials: Trials,
  id: string,
): Promise<MovePreview> {
  const contest = await contestFor(backend.store, id);
  const { name, sensor, id: to } = contest.candidate.card;
  const [gate, plan] = await Promise.all([
    trials.check(contest),
    planAfter(backend, { name, sensor }, to),
  ]);
  return { name, sensor, from: contest.previous, to, gate, plan: previewOf(backend.store, plan) };
}

export async function confirmPromotion(
  backend: Backend,
  trials: Trials,
  confirmed: MoveConfirmed,
): Promise<Moved> {
  const { store } = backend;
  const { name, sensor, from, to, force } = confirmed;
  await requireInUse(store, confirmed);
  const contest = await contestFor(store, to);
  const { card } = contest.candidate;
  if (card.name !== name || card.sensor !== sensor)
    throw new InputError(`${to} is a ${card.name} model for ${card.sensor}. Confirm it as that.`);
  const { passed, refusal } = await trials.check(contest);
  if (!passed && !force)
    throw new ConflictError(
      `${refusal}. To promote it all the same, override the promotion check.`,
    );
  return moveAndRerun(backend, confirmed, () =>
    promote(store, contest.candidate, { from, forced: !passed }),
  );
}

export async function previewRollback(backend: Backend, slot: Slot): Promise<MovePreview> {
  const { from, to } = await planRollBack(backend.store, slot);
  return { ...slot, from, to, plan: previewOf(backend.store, await planAfter(backend, slot, to)) };
}

export async function confirmRollback(backend: Backend, confirmed: MoveConfirmed): Promise<Moved> {
  const { name, sensor, from, to } = confirmed;
  await requireInUse(backend.store, confirmed);
  return moveAndRerun(backend, confirmed, () =>
    rollBack(backend.store, { name, sensor }, { from, to }),
  );
}
