// The promotion check and the validation plots. They run in the pool, and are kept, since models
// never change.
import { memo } from '@nearblue/core/memo';
import type { GateReport, Validation } from '@nearblue/jobs/api';
import {
  currentEntry,
  NO_MODEL,
  resultLabels,
  type ModelCard,
  type ModelFiles,
} from '@nearblue/models';
import { findLearner } from '@nearblue/products';
import { keyOf, type Store } from '@nearblue/store';
import type { Verdict } from '@nearblue/validation/evaluation';
import { storeOf } from '../options/values';
import type { Backend } from './backend';

const MOST_KEPT = 32;

/** The models, those whose results they take, and which of their held-out tables the store has. */
async function trialKey(store: Store, models: readonly ModelFiles[]): Promise<string> {
  const cards = models.map(({ card }) => card);
  const [{ sensor, radiances }] = cards;
  const needs = radiances ? [] : findLearner(cards[0]).needs;
  const upstream = await Promise.all(needs.map((name) => currentEntry(store, { name, sensor })));
  const tables = cards.flatMap(
    (card) => card.radiances?.heldOutTable ?? card.data?.measured.map(({ table }) => table) ?? [],
  );
  return keyOf([
    [...models, ...upstream].map(({ card }) => card.id),
    await Promise.all(tables.map((table) => store.has(table))),
  ]);
}

function keeper<T>(store: Store) {
  const kept = memo<T>({ most: MOST_KEPT });
  return async (models: readonly ModelFiles[], work: () => Promise<T>) =>
    kept(await trialKey(store, models), work);
}

function findingsOf(
  { of, gate }: Verdict,
  card: ModelCard,
): Pick<GateReport, 'measure' | 'trials' | 'notes'> {
  if (of === 'spectra') {
    const trials = gate.trials.map(({ current, candidate, ...trial }) => ({
      ...trial,
      n: candidate.n,
      current: current.mardPercent,
      candidate: candidate.mardPercent,
    }));
    return { measure: 'MARD %', trials, notes: gate.notes };
  }
  const { rmse, failure } = gate;
  const simulated = card.radiances?.simulated ?? false;
  return {
    measure: 'RMSE',
    trials: rmse ? [{ name: 'held-out pixels', simulated, ...rmse, failure }] : [],
    notes: [],
  };
}

export interface Trials {
  check: (contest: { current?: ModelFiles; candidate: ModelFiles }) => Promise<GateReport>;
  validation: (models: ModelFiles[]) => Promise<Validation>;
}

export function trialsOf({ store, pool, options }: Backend): Trials {
  const [verdicts, validations] = [keeper<Verdict>(store), keeper<Validation>(store)];
  return {
    async check({ current, candidate }) {
      const verdict = await verdicts([candidate, ...(current ? [current] : [])], () =>
        pool.run('judgeModels', storeOf(options), { current, candidate }),
      );
      const { passed } = verdict.gate;
      return {
        current: current?.card.id ?? NO_MODEL,
        candidate: candidate.card.id,
        passed,
        refusal: passed ? undefined : verdict.refusal,
        results: resultLabels(candidate.card),
        ...findingsOf(verdict, candidate.card),
      };
    },
    validation: (models) =>
      validations(models, () => pool.run('scatterModels', storeOf(options), models)),
  };
}
