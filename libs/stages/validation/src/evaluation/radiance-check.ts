// Whether a model of radiances may take the place of the one in use.
import { findRadianceModel } from '@nearblue/products';
import { getColumns, keepRows } from '@nearblue/store/fields';
import { toModel, type ModelFiles } from '@nearblue/models';
import { isoDate } from '@nearblue/core/periods';
import type { Pairs } from '@nearblue/product';
import type { Store } from '@nearblue/store';
import { estimatedOf, knownOf, skillsWhere } from './pairs';

export interface RadianceGate {
  passed: boolean;
  failure?: string;
  /** Each output's RMSE, on the candidate's held-out pixels that neither model was fitted to. */
  rmse?: { n: number; current: number[]; candidate: number[] };
}

/** How much larger an RMSE may be. */
const TOLERANCE = 0.05;

const refused = (failure: string): RadianceGate => ({ passed: false, failure });

export async function runRadianceGate(
  store: Store,
  candidate: ModelFiles,
  current?: ModelFiles,
): Promise<RadianceGate> {
  const [own, other] = [candidate.card.radiances, current?.card.radiances];
  if (!current || !own || !other || (other.simulated && !own.simulated)) return { passed: true };
  if (own.simulated && !other.simulated)
    return refused('it was trained on simulated radiances, and the model in use on real ones');
  if (!(await store.has(own.heldOutTable)))
    return refused('its held-out pixels are not in this store, so the two cannot be compared');
  const all = await getColumns<Pairs>(store, own.heldOutTable);
  const fitted = new Set(other.fittedDays);
  const pairs = keepRows(all, (row) => !fitted.has(isoDate(all.day[row])));
  if (pairs.day.length === 0)
    return refused(
      'the model in use was fitted to its held-out days, so the two cannot be compared',
    );
  const product = findRadianceModel(candidate.card.name);
  const rmseOf = async (model: ModelFiles) =>
    skillsWhere(await estimatedOf(product, toModel(model), pairs), knownOf(product, pairs)).map(
      ({ rmse }) => rmse,
    );
  const rmse = {
    n: pairs.day.length,
    current: await rmseOf(current),
    candidate: await rmseOf(candidate),
  };
  const worse = (candidate.card.outputs ?? []).filter(
    (_, t) => rmse.candidate[t] > (1 + TOLERANCE) * rmse.current[t],
  );
  if (worse.length === 0) return { passed: true, rmse };
  return {
    ...refused(`its RMSE is over ${100 * TOLERANCE}% larger for ${worse.join(', ')}`),
    rmse,
  };
}
