// Which model a period takes, and the keys of its maps.
import { findRadianceProduct } from '@nearblue/products';
import { InputError } from '@nearblue/core/errors';
import { mapGrid, tilingFor } from '@nearblue/core/grid';
import {
  claimPlan,
  productFolder,
  saveReport,
  zarrFolder,
  type DailyMaps,
  type GranuleReport,
  type OrbitJob,
  type Output,
  type OutputRadiances,
  type PeriodJob,
  type Plan,
  type ProductResult,
} from '@nearblue/jobs';
import { entryOf, promotedEntry } from '@nearblue/models';
import { dayCountOf, periodOfDays, type Period } from '@nearblue/core/periods';
import { isComplete, manifestKey, pictureKey } from '@nearblue/publish';
import { findSensor } from '@nearblue/sensors';
import { keyOf, type Store } from '@nearblue/store';
import { variablesOf } from './describe';
import { standardJob, standardMapOf } from './gather';
import { loadDay, loadOrbitPlan } from './stored';
import { reportOn, whyNoPixels } from './verdict';

/** Raise it with any change to how pixels become maps. */
const MAPPING_VERSION = 1;

export interface Chosen {
  job: OrbitJob;
  model: string;
  /** The standard sensor's composite of the whole period. */
  standard: PeriodJob;
  /** For a dry run, which cannot know the key. */
  planned: ProductResult;
}

export interface MapsInput {
  /** The plan of orbits, the keys of the days' records, and the plan of the period's standard composite. */
  plan: string;
  days: string[];
  standard?: string;
  model: string;
}

export interface MapWork {
  /** The plans of the days' maps and last of the period's, which for one day is that day's alone. */
  plans: string[];
  /** Those of the days that are yet to be made, and the period's if it is. */
  days: string[];
  period?: { plan: string; tileRows: number };
  product: ProductResult;
  report: string;
}

const tilingOf = ({ settings: { resolution = '4km', bbox } }: OrbitJob) =>
  tilingFor(mapGrid(resolution, bbox), 0);

export async function chooseModel(
  store: Store,
  { settings, period, subject }: PeriodJob,
): Promise<Chosen> {
  const { sensor, radiances = { source: settings.source }, resolution = '4km' } = settings;
  const slot = { name: subject.products[0], sensor };
  const entry = await (radiances.model
    ? entryOf(store, slot, radiances.model)
    : promotedEntry(store, slot));
  if (!entry)
    throw new InputError(
      `No ${slot.name} model is in use for ${sensor} in this store, and none ships, since it must learn the instrument from real orbits. Run "nearblue train ${slot.name} --sensor ${sensor}", and then "nearblue models promote".`,
    );
  const { id, radiances: facts } = entry.card;
  const job: OrbitJob = {
    product: slot.name,
    settings: { ...settings, resolution, radiances },
    period,
    simulatedModel: facts?.simulated ? id : undefined,
  };
  const place = { sensor, period, grid: tilingOf(job).grid, simulated: facts?.simulated ?? false };
  const path = store.locate(productFolder(slot.name, place));
  const planned = { product: slot.name, period: period.name, path, picture: '', manifest: '' };
  return {
    job,
    model: id,
    standard: standardJob(job, period),
    planned: { ...planned, status: 'planned' },
  };
}

interface Making extends Omit<OutputRadiances, 'source' | 'standardTitle'> {
  period: Period;
  /** The ids of its orbits, or the keys of its days. */
  inputs: string[];
  simulated: boolean;
  granules: GranuleReport;
}

async function savePlan(store: Store, job: OrbitJob, model: string, making: Making) {
  const { period, inputs, granules, simulated: simulatedInputs, ...own } = making;
  const [product, tiling, { sensor, radiances }] = [
    findRadianceProduct(job.product),
    tilingOf(job),
    job.settings,
  ];
  const { name, title, reference, version, picture } = product;
  const simulated =
    simulatedInputs || own.standard?.simulated === true || job.simulatedModel !== undefined;
  const output: Output = {
    product: name,
    title,
    reference,
    folder: productFolder(name, { sensor, period, grid: tiling.grid, simulated }),
    key: keyOf([MAPPING_VERSION, name, version, model, period, tiling, inputs, own.standard?.key]),
    algorithmVersion: version,
    models: { [name]: model },
    options: {},
    variables: variablesOf(product),
    picture,
    radiances: {
      ...own,
      source: radiances.source,
      standardTitle: findSensor(product.standard).title,
    },
  };
  const record: Plan = {
    sensor,
    period,
    recipe: { version: MAPPING_VERSION, level: 'l3m', variables: [], flags: [], tiling },
    retrievePer: 'day',
    simulated,
    batches: [],
    outputs: [output],
    report: await saveReport(store, granules),
  };
  const plan = keyOf(record);
  await claimPlan(store, { plan }, record);
  const [path, image, manifest] = [zarrFolder, pictureKey, manifestKey].map((key) =>
    store.locate(key(output)),
  );
  const pending = !(await isComplete(store, output));
  const listed = { period: period.name, path, picture: image };
  return { plan, key: output.key, simulated, pending, listed, manifest };
}

export async function planMaps(store: Store, input: MapsInput): Promise<MapWork> {
  const { job, days: asked } = await loadOrbitPlan(store, input);
  const { granules, pixels } = await reportOn(store, input.plan, asked);
  if (input.days.length === 0)
    throw new InputError(
      `For ${job.period.name}, ${whyNoPixels(pixels)}, so nothing was published. Check --period and --bbox.`,
    );
  const days = [];
  for (const key of input.days) {
    const { day, orbits, daily, simulated } = await loadDay(store, key);
    const making = {
      period: periodOfDays({ first: day, last: day }),
      inputs: orbits,
      standard: daily,
      pixels: key,
      simulated,
      granules: (await reportOn(store, input.plan, [day])).granules,
    };
    days.push({ ...(await savePlan(store, job, input.model, making)), standard: daily });
  }
  const [bare, length] = [days.filter(({ standard }) => !standard).length, dayCountOf(job.period)];
  const notes = [
    days.length < length &&
      `The orbits have pixels on ${days.length} of the ${length} days of ${job.period.name}.`,
    bare > 0 &&
      `warning: ${job.settings.source} has no daily ${findRadianceProduct(job.product).standard} reflectance for ${bare} of those ${days.length} days, whose maps are from the radiances alone`,
  ].filter((note) => note !== false);
  const report = { ...granules, notes: [...granules.notes, ...notes] };
  const merged =
    length > 1 &&
    (await savePlan(store, job, input.model, {
      period: job.period,
      inputs: days.map(({ key }) => key),
      standard: await standardMapOf(store, input.standard),
      days: days.map(({ plan, key }) => ({ plan, key })),
      simulated: days.some(({ simulated }) => simulated),
      granules: report,
    }));
  const whole = merged || days[0];
  const daily: DailyMaps = { days: days.map(({ listed }) => listed) };
  const { grid, tileHeight } = tilingOf(job);
  return {
    plans: [...new Set([...days, whole].map(({ plan }) => plan))],
    days: days.flatMap(({ plan, pending }) => (pending ? plan : [])),
    period:
      merged && merged.pending
        ? { plan: merged.plan, tileRows: Math.ceil(grid.height / tileHeight) }
        : undefined,
    product: {
      product: job.product,
      ...whole.listed,
      manifest: whole.manifest,
      status: whole.pending ? 'built' : 'reused',
      dailyMaps: await saveReport(store, daily),
    },
    report: await saveReport(store, report),
  };
}
