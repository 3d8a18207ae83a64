import { DERIVED, findProduct, REFLECTANCE } from '@nearblue/catalogue';
import { COMPOSITE_VERSION, compositeVariables, mapVariable } from '@nearblue/composite';
import type { Selection } from '@nearblue/download';
import { resolutionOf, standardFlags } from '@nearblue/granules';
import { gridName, mapGrid, tilingFor } from '@nearblue/grid';
import type { Output, PeriodJob, Plan, Recipe } from '@nearblue/jobs';
import type { ModelSource } from '@nearblue/models';
import { describeRetrieved } from '@nearblue/retrieval';
import { findSensor, matchBands } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';

/** Variables that span decades, and are always pictured on a logarithmic scale. */
const LOG_SCALED = /^(chl|Kd_|poc|pic)/;

export function recipeFor({ settings, subject }: PeriodJob, selection: Selection): Recipe {
  const { level, variables } = selection;
  const grid = mapGrid(
    settings.resolution ?? resolutionOf(selection.used[0].header),
    settings.bbox,
  );
  const flags = (settings.flags ?? standardFlags(subject.variable)).filter(
    (flag) => !settings.allowFlags.includes(flag),
  );
  return {
    version: COMPOSITE_VERSION,
    level,
    variables,
    flags: level === 'l2' ? [...new Set(flags)].sort() : [],
    tiling: tilingFor(grid, variables.length),
  };
}

/** The composite, then each product to retrieve from it. */
export async function outputsFor(
  { settings, subject }: PeriodJob,
  selection: Selection,
  plan: Omit<Plan, 'outputs'>,
  models: ModelSource,
): Promise<Output[]> {
  const { sensor, period, recipe, batches, simulated } = plan;
  // Simulated products have folders of their own, so that the demo never replaces a real product.
  const folder = (product: string) =>
    `products/${product}/${sensor}/${gridName(recipe.tiling.grid)}${simulated ? '_simulated' : ''}/${period.name}`;
  const { variable } = subject;
  const { quantities } = selection.used[0].header;
  const pictured =
    variable ?? matchBands(findSensor(sensor), recipe.variables)[1] ?? recipe.variables[0];
  const means = {
    key: keyOf({ sensor, period, recipe, batches: batches.map(({ key }) => key) }),
    variables: compositeVariables(recipe, quantities),
  };
  // No retrieval reads the derived variables, so a change to one rebuilds the composite alone.
  const derived = variable ? [] : DERIVED;
  const composite: Output = {
    product: variable ?? REFLECTANCE,
    title: variable ? `Composite of ${variable}` : 'Remote sensing reflectance',
    reference: "NASA OBPG's Level-3 binning, as in OCSSW's l2bin and l3bin",
    folder: folder(variable ? `variable-${variable}` : REFLECTANCE),
    key:
      derived.length > 0
        ? keyOf([means.key, derived.map(({ name, version }) => [name, version])])
        : means.key,
    algorithmVersion: recipe.version,
    models: {},
    options: {},
    variables: [...means.variables, ...derived.map((one) => mapVariable(one, 'nobs nscenes'))],
    picture: { variable: pictured, scale: LOG_SCALED.test(pictured) ? 'log' : 'linear' },
  };
  const retrieved = subject.products
    .filter((name) => name !== REFLECTANCE)
    .map(async (name) => ({
      ...(await describeRetrieved(findProduct(name), means, settings, models)),
      folder: folder(name),
    }));
  return [composite, ...(await Promise.all(retrieved))];
}
