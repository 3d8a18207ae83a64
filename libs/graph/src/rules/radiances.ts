import { mapGrid, tilingFor } from '@nearblue/core/grid';
import {
  dayCountOf,
  eightDaysOf,
  overlaps,
  periodOfDays,
  type Day,
  type DayRange,
  type Period,
} from '@nearblue/core/periods';
import {
  zarrFolder,
  type OrbitJob,
  type PeriodJob,
  type StandardMap,
  type Version,
} from '@nearblue/jobs';
import type { Product } from '@nearblue/product';
import { findRadianceModel, REFLECTANCE } from '@nearblue/products';
import { PAIRING_VERSION, variablesOf } from '@nearblue/radiances/definitions';
import { findSensor } from '@nearblue/sensors';
import { keyOf } from '@nearblue/store';
import { radianceMapKey } from '../keys';
import type { Node } from '../node';
import type { Orbits, Sources } from '../sources/sources';
import { compositeOf } from './composite';
import { outputOf } from './output';

/** The composite of the sensor whose maps a model learns and fills. Having no granule is no error. */
export const standardJob = ({ product, settings }: OrbitJob, period: Period): PeriodJob => ({
  settings: {
    ...settings,
    sensor: findRadianceModel(product).standard,
    retrievePer: 'period',
    air: undefined,
    radiances: undefined,
  },
  period,
  subject: { products: [REFLECTANCE], optional: true },
  brief: true,
});

const standardMapOf = (node?: Node<'composite'>): StandardMap | undefined =>
  node && { key: node.key, folder: zarrFolder(node), simulated: node.simulated };

const asVersion = ({ folder, key }: Version): Version => ({ folder, key });
const dayOnly = (day: Day): DayRange => ({ first: day, last: day });

/** Each day's pixels, paired with the standard composites of the day and of its 8 days. */
export async function collocationsOf({ job, days }: Orbits, sources: Sources) {
  const isHeld = (range: DayRange) => job.heldOut?.ranges.some((held) => overlaps(held, range));
  const standard = (range: DayRange) => compositeOf(standardJob(job, periodOfDays(range)), sources);
  const nodes: Node<'collocation'>[] = [];
  for (const { day, orbits } of days) {
    const [own, eight] = [dayOnly(day), eightDaysOf(day)];
    // Nothing that is fitted may come from a held-out day.
    const composites = [
      await standard(own),
      isHeld(eight) && !isHeld(own) ? undefined : await standard(eight),
    ];
    const [daily, eightDay] = composites.map(standardMapOf);
    nodes.push({
      kind: 'collocation',
      key: keyOf([PAIRING_VERSION, day, orbits, daily, eightDay]),
      inputs: composites.filter((node) => node !== undefined),
      ...{ product: job.product, day, orbits, daily, eightDay },
    });
  }
  return nodes;
}

function notesOn({ job, days }: Orbits, collocations: readonly Node<'collocation'>[]): string[] {
  const [length, bare] = [
    dayCountOf(job.period),
    collocations.filter(({ daily }) => !daily).length,
  ];
  return [
    days.length < length &&
      `The orbits have pixels on ${days.length} of the ${length} days of ${job.period.name}.`,
    bare > 0 &&
      `warning: ${job.settings.source} has no daily ${findRadianceModel(job.product).standard} reflectance for ${bare} of those ${days.length} days, whose maps are from the radiances alone`,
  ].filter((note) => note !== false);
}

/** A map of each day, and last the period's, which for one day is that day's. The report on it needs the collocations. */
export async function radianceMapsOf(
  product: Product,
  asked: PeriodJob,
  orbits: Orbits,
  collocations: readonly Node<'collocation'>[],
  sources: Sources,
): Promise<Node<'radiance-map' | 'radiance-mean'>[]> {
  const { job, plan, model = '' } = orbits;
  const { sensor, radiances, resolution = '4km', bbox } = job.settings;
  const tiling = tilingFor(mapGrid(resolution, bbox), 0);
  const standardTitle = findSensor(findRadianceModel(job.product).standard).title;

  async function mapOf(
    period: Period,
    inputs: string[],
    own: { simulated: boolean; report: string },
  ) {
    const composite = await compositeOf(standardJob(job, period), sources);
    const standard = standardMapOf(composite);
    const simulated =
      own.simulated || standard?.simulated === true || job.simulatedModel !== undefined;
    const files = { source: radiances.source, report: own.report };
    const output = outputOf(product, { ...asked, period }, sources, {
      sensor,
      tiling,
      simulated,
      files,
    });
    return {
      ...output,
      key: radianceMapKey(output, { model, inputs, standard: standard?.key }),
      inputs: composite ? [composite] : [],
      standard,
      maps: { standard: standard?.key },
      models: { [product.name]: model },
      retrievePer: 'day' as const,
      variables: variablesOf(product.variables([], {})),
      picture: product.picture([], {}),
      description: `${simulated ? 'Simulated ' : ''}Level-1B radiances${standard ? ` and ${standardTitle} maps` : ''}`,
    };
  }

  const days: Node<'radiance-map'>[] = [];
  for (const { day, orbits: ids, ...own } of orbits.days)
    days.push({
      ...(await mapOf(periodOfDays(dayOnly(day)), ids, own)),
      kind: 'radiance-map',
      day,
      orbits: ids,
    });
  const files = await orbits.report(notesOn(orbits, collocations));
  const report = {
    plan,
    days: days.map((map, i) => ({
      period: map.period.name,
      map: asVersion(map),
      collocation: collocations[i].key,
    })),
  };
  if (dayCountOf(job.period) === 1) return [{ ...days[0], report }];

  const keys = days.map(({ key }) => key);
  const mean = await mapOf(job.period, keys, {
    simulated: days.some(({ simulated }) => simulated),
    report: files,
  });
  return [
    ...days,
    {
      ...mean,
      kind: 'radiance-mean',
      inputs: [...days, ...mean.inputs],
      days: days.map(asVersion),
      maps: { ...mean.maps, days: keys },
      report,
    },
  ];
}
