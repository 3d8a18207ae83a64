import {
  airBehind,
  DERIVED,
  findAirProduct,
  findProduct,
  isFromAir,
  REFLECTANCE,
} from '@nearblue/products';
import { COMPOSITE_VERSION, compositeVariables, mapVariable } from '@nearblue/composite';
import { standardFlags, type Quantity } from '@nearblue/satellite/granules';
import { mapGrid, tilingFor, type Resolution } from '@nearblue/core/grid';
import {
  asSeenBy,
  productFolder,
  VARIABLE_PREFIX,
  type Output,
  type OutputAir,
  type PeriodJob,
  type Plan,
  type Recipe,
} from '@nearblue/jobs';
import { assumedOf } from '@nearblue/product';
import { describeFromAir, describeRetrieved, type ModelIds } from '@nearblue/retrieval/describe';
import { findSensor, matchBands } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';
import type { AirPlan } from '@nearblue/ancillary';

/** Variables that span decades, and are always pictured on a logarithmic scale. */
const LOG_SCALED = /^(chl|Kd_|poc|pic)/;

function flagsFor(
  { settings, subject }: PeriodJob,
  versions: readonly string[],
): Pick<Recipe, 'flags' | 'flagsByVersion'> {
  const byVersion = [...new Set(versions.length > 0 ? versions : [''])].sort().map((version) => {
    const all =
      settings.flags ?? standardFlags(subject.variable, { sensor: settings.sensor, version });
    const own = all.filter((flag) => !settings.allowFlags.includes(flag));
    return [version, [...new Set(own)].sort()] as [string, string[]];
  });
  const lists = byVersion.map(([, list]) => list);
  const flags = lists[0].filter((flag) => lists.every((list) => list.includes(flag)));
  const differ = lists.some((list) => list.length > flags.length);
  return { flags, ...(differ && { flagsByVersion: Object.fromEntries(byVersion) }) };
}

/** `resolution` and the processing `versions` are those of the files. */
export function recipeFor(
  job: PeriodJob,
  {
    level,
    variables,
    resolution,
    versions = [],
  }: Pick<Recipe, 'level' | 'variables'> & { resolution: Resolution; versions?: string[] },
): Recipe {
  const grid = mapGrid(job.settings.resolution ?? resolution, job.settings.bbox);
  return {
    version: COMPOSITE_VERSION,
    level,
    variables,
    ...(level === 'l2' ? flagsFor(job, versions) : { flags: [] }),
    tiling: tilingFor(grid, variables.length),
  };
}

export type Inputs = Omit<Plan, 'outputs'>;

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

/** Gives all that a product takes of the atmosphere, if it takes any. */
export type AirOf = (product: string) => OutputAir | undefined;

export const tablesOf = (product: string) =>
  Object.fromEntries(airBehind([product]).flatMap((step) => Object.entries(step.tables())));

export function airIn(air: AirPlan | undefined, product: string): OutputAir | undefined {
  const steps = airBehind([product]);
  if (!air || steps.length === 0) return undefined;
  const spansOf = (name: string) => air.spans.filter(({ product }) => product === name);
  const alone = isFromAir(product);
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
  return { alone, assumed, simulated, steps: keys, tables: tablesOf(product) };
}

/** Gives an output its folder, and adds to it and to its key all that it takes of the atmosphere. */
function placed(output: Omit<Output, 'folder'>, plan: Inputs, airOf: AirOf): Output {
  const air = airOf(output.product);
  const folder = folderOf(output.product, asSeenBy(plan, { air }));
  return air
    ? { ...output, key: keyOf([output.key, air.steps]), air, folder }
    : { ...output, folder };
}

const outputsOfAir = ({ subject }: PeriodJob, plan: Inputs, air: AirOf): Output[] =>
  subject.products
    .filter(isFromAir)
    .map((name) => placed(describeFromAir(findAirProduct(name), plan), plan, air));

interface Makers {
  models: ModelIds;
  air: AirOf;
  /** What the files say of the variables. */
  quantities?: Partial<Record<string, Quantity>>;
}

/** The composite, then each product to retrieve from it. */
async function outputsOfSpectra(
  { settings, subject }: PeriodJob,
  plan: Inputs,
  { models, air, quantities = {} }: Makers,
): Promise<Output[]> {
  const { sensor, period, recipe, batches } = plan;
  const { variable } = subject;
  const pictured =
    variable ?? matchBands(findSensor(sensor), recipe.variables)[1] ?? recipe.variables[0];
  const means = {
    key: keyOf({ sensor, period, recipe, batches: batches.map(({ key }) => key) }),
    variables: compositeVariables(recipe, quantities),
  };
  // Retrievals read only the means, and those that use a derived variable have its version in their own keys.
  const derived = variable ? [] : DERIVED;
  const composite: Output = {
    product: variable ?? REFLECTANCE,
    title: variable ? `Composite of ${variable}` : 'Remote sensing reflectance',
    reference: "NASA OBPG's Level-3 binning, as in OCSSW's l2bin and l3bin",
    folder: folderOf(variable ? VARIABLE_PREFIX + variable : REFLECTANCE, plan),
    key:
      derived.length > 0
        ? keyOf([means.key, derived.map((one) => [one.name, one.versionFor(sensor)])])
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

export const needsGranules = ({ variable, products }: PeriodJob['subject']) =>
  variable !== undefined || !products.every(isFromAir);

export async function outputsFor(job: PeriodJob, plan: Inputs, makers: Makers): Promise<Output[]> {
  const ofSpectra = needsGranules(job.subject) ? await outputsOfSpectra(job, plan, makers) : [];
  return [...ofSpectra, ...outputsOfAir(job, plan, makers.air)];
}
