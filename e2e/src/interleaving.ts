// Runs several actors on one store, taking turns between its operations, and kills them on request.
import { setImmediate } from 'node:timers/promises';

const OPERATIONS = [
  'get',
  'getTagged',
  'getStart',
  'has',
  'put',
  'putIf',
  'list',
  'survey',
  'folders',
  'remove',
];

const STUCK_MS = 500;

export class Killed extends Error {}

export function interleaving(store, onOperation) {
  const open = new Set();

  /** `work` gets a function that gives the store as one process sees it. A kill ends that process alone. */
  function start(name, work) {
    const actor = { name, budget: 0, waiting: [], life: {}, stopsAt: undefined };
    const turn = async (life, operation, key) => {
      while (!life.killed && (actor.budget <= 0 || actor.stopsAt?.(operation, key))) {
        actor.budget = 0;
        actor.stopsAt = undefined;
        await new Promise((resolve) => actor.waiting.push(resolve));
      }
      if (life.killed) throw new Killed(name);
      actor.budget--;
      onOperation();
    };
    const connect = () => {
      const life = (actor.life = {});
      const gated = OPERATIONS.map((operation) => [
        operation,
        (key, ...rest) => turn(life, operation, key).then(() => store[operation](key, ...rest)),
      ]);
      return { ...store, ...Object.fromEntries(gated), life };
    };
    open.add(actor);
    actor.ended = work(connect).finally(() => open.delete(actor));
    actor.ended.catch(() => undefined);
    return actor;
  }

  const wake = (actor) => actor.waiting.splice(0).forEach((resolve) => resolve());

  /** Lets an actor go on for so many operations, or up to one that `stopsAt` picks. */
  async function advance(actor, operations, stopsAt) {
    Object.assign(actor, { budget: operations, stopsAt });
    wake(actor);
    // It may be waiting for a model that another actor has begun to load for the whole process.
    const untilMs = performance.now() + STUCK_MS;
    do await setImmediate();
    while (open.has(actor) && actor.waiting.length === 0 && performance.now() < untilMs);
    actor.budget = 0;
  }

  function kill(actor) {
    actor.life.killed = true;
    wake(actor);
  }

  return { open, start, advance, kill };
}
