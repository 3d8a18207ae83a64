import {
  airBehind,
  DERIVED,
  findAirProduct,
  findProduct,
  isFromAir,
  REFLECTANCE,
} from '@nearblue/catalogue';
import { COMPOSITE_VERSION, compositeVariables, mapVariable } from '@nearblue/composite';
import type { Selection } from '@nearblue/download';
import { resolutionOf, standardFlags } from '@nearblue/granules';
import { mapGrid, tilingFor } from '@nearblue/grid';
import {
  asSeenBy,
  productFolder,
  type Output,
  type PeriodJob,
  type Plan,
  type Recipe,
} from '@nearblue/jobs';
import type { ModelSource } from '@nearblue/models';
import { assumedOf } from '@nearblue/product';
import { describeFromAir, describeRetrieved } from '@nearblue/retrieval';
import { findSensor, matchBands } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';
import type { AirPlan } from '@nearblue/sunlight';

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

type Inputs = Omit<Plan, 'outputs'>;

/** With no granules there are no sums, and the recipe gives only the grid. */
export const recipeWithoutGranules = ({
  settings: { resolution = '1deg', bbox },
}: PeriodJob): Recipe => ({
  version: COMPOSITE_VERSION,
  level: 'l3m',
  variables: [],
  flags: [],
  tiling: tilingFor(mapGrid(resolution, bbox), 0),
});

const folderOf = (product: string, plan: Inputs) =>
  productFolder(product, { ...plan, grid: plan.recipe.tiling.grid });

/** Gives an output its folder, and adds to it and to its key all that it takes of the atmosphere. */
function placed(output: Omit<Output, 'folder'>, plan: Inputs, air?: AirPlan): Output {
  const steps = airBehind([output.product]);
  if (!air || steps.length === 0) return { ...output, folder: folderOf(output.product, plan) };
  const spansOf = (name: string) => air.spans.filter(({ product }) => product === name);
  const alone = isFromAir(output.product);
  const keys = Object.fromEntries(
    steps.map(({ name }) => [name, keyOf(spansOf(name).map(({ key }) => key))]),
  );
  const simulated = steps.some(({ name }) =>
    spansOf(name).some(({ files }) => files.some(({ header }) => header.simulated)),
  );
  const assumed = assumedOf(
    steps.flatMap(({ inputs }) => inputs),
    air.settings.assumed,
  );
  const own = {
    alone,
    assumed,
    simulated,
    steps: keys,
    tables: Object.fromEntries(steps.flatMap((step) => Object.entries(step.tables()))),
  };
  return {
    ...output,
    key: keyOf([output.key, keys]),
    air: own,
    folder: folderOf(output.product, asSeenBy(plan, { air: own })),
  };
}

export const outputsOfAir = ({ subject }: PeriodJob, plan: Inputs, air?: AirPlan): Output[] =>
  subject.products
    .filter(isFromAir)
    .map((name) => placed(describeFromAir(findAirProduct(name), plan), plan, air));

/** The composite, then each product to retrieve from it. */
export async function outputsFor(
  { settings, subject }: PeriodJob,
  selection: Selection,
  plan: Inputs,
  models: ModelSource,
  air?: AirPlan,
): Promise<Output[]> {
  const { sensor, period, recipe, batches } = plan;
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
    folder: folderOf(variable ? `variable-${variable}` : REFLECTANCE, plan),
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
    .filter((name) => name !== REFLECTANCE && !isFromAir(name))
    .map(async (name) =>
      placed(await describeRetrieved(findProduct(name), means, settings, models), plan, air),
    );
  return [composite, ...(await Promise.all(retrieved))];
}
