// A model of radiances against the standard values over its pixels' footprints.
import { getColumns, joinRows, keepRows } from '@nearblue/store/fields';
import type { Model, ModelCard } from '@nearblue/models';
import { glintAngleDeg } from '@nearblue/science/optics';
import { asLearnt, type Pairs, type RadianceModel } from '@nearblue/product';
import { formatNumber } from '@nearblue/reports';
import { skillOf, type Skill } from '@nearblue/science/statistics';
import type { Store } from '@nearblue/store';

export interface ErrorCurve {
  against: string;
  /** Those that hold pixels, with one skill for each of the model's outputs. */
  bins: { from: number; to: number; skills: Skill[] }[];
}

const glintAt = (pairs: Pairs, i: number) =>
  glintAngleDeg({
    sunZenithDeg: pairs.sunZenithDeg[i],
    viewZenithDeg: pairs.viewZenithDeg[i],
    azimuthDeg: pairs.azimuthDeg[i],
  });

/** Those of Fasnacht et al. 2022, figure 8. A value beyond an end counts in the last bin there. */
const CONDITIONS = [
  {
    against: 'effective cloud fraction',
    edges: [0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5],
    at: (pairs: Pairs, i: number) => pairs.cloudFraction[i],
  },
  { against: 'glint angle (degrees)', edges: [0, 10, 20, 30, 40, 60, 80, 120], at: glintAt },
  {
    against: 'aerosol index',
    edges: [-3, -2, -1, -0.5, 0, 0.5, 1, 2, 3],
    at: (pairs: Pairs, i: number) => pairs.aerosolIndex[i],
  },
];

/** At most so many pairs, in equal parts from some days' tables, which are in random order. */
export async function samplePairs(
  store: Store,
  tables: readonly string[],
  most: number,
): Promise<Pairs | undefined> {
  const parts: Pairs[] = [];
  for (const table of tables)
    parts.push(
      keepRows(await getColumns<Pairs>(store, table), (row) => (row + 1) * tables.length <= most),
    );
  return parts.length > 0 ? joinRows(parts) : undefined;
}

/** Both as they are learnt, so chlorophyll as its logarithm. */
export const knownOf = ({ targets }: RadianceModel, pairs: Pairs) =>
  targets.map((target, t) => asLearnt(target, pairs.targets[t]));

export async function estimatedOf(product: RadianceModel, model: Model, pairs: Pairs) {
  const { values } = await product.estimate(pairs, model);
  return product.targets.map((target) => asLearnt(target, values[target.name]));
}

export const skillsWhere = (
  estimated: readonly Float32Array[],
  known: readonly Float32Array[],
  counts: (row: number) => boolean = () => true,
) =>
  estimated.map((column, t) =>
    skillOf(
      column.map((value, row) => (counts(row) ? value : NaN)),
      known[t],
    ),
  );

export async function errorCurves(
  product: RadianceModel,
  model: Model,
  pairs: Pairs,
): Promise<ErrorCurve[]> {
  const [estimated, known] = [await estimatedOf(product, model, pairs), knownOf(product, pairs)];
  return CONDITIONS.map(({ against, edges, at }) => {
    const inner = edges.slice(1, -1);
    const binOf = pairs.lat.map((_, i) => inner.filter((edge) => at(pairs, i) >= edge).length);
    const bins = edges.slice(1).map((to, bin) => ({
      from: edges[bin],
      to,
      skills: skillsWhere(estimated, known, (row) => binOf[row] === bin),
    }));
    return { against, bins: bins.filter(({ skills }) => skills[0].n > 0) };
  });
}

/** A card's held-out scores as a table, headings first. */
export function skillRows({
  outputs = [],
  radiances,
}: Pick<ModelCard, 'outputs' | 'radiances'>): string[][] {
  const rows = Object.entries(radiances?.scores ?? {}).flatMap(
    ([against, { n, network, linear }]) =>
      outputs.map((output, t) => [
        against,
        output,
        String(n),
        ...[network.rmse, network.mae, network.r2, linear.rmse, linear.r2].map((figures) =>
          formatNumber(figures[t] ?? undefined),
        ),
      ]),
  );
  return [['Standard maps', '', 'N', 'RMSE', 'MAE', 'R2', 'linear RMSE', 'linear R2'], ...rows];
}
