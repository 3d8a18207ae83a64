// A record as the flags would have it: a new one, or the stored one with their changes.
import { choose, InputError } from '@nearblue/core/errors';
import { gridName } from '@nearblue/core/grid';
import {
  DAY_MS,
  extentOf,
  parsePeriods,
  periodAround,
  periodsLike,
  spanOf,
  SPANS,
  stepsFrom,
} from '@nearblue/core/periods';
import { settingsOfRecord, withSettings } from '@nearblue/graph/records';
import type { RecordSpec, Settings } from '@nearblue/jobs';
import { reads } from '@nearblue/products';
import { gridOf, MOST_PERIODS, RECORD_NAME, rangeName } from '@nearblue/record';
import { findSensor, SENSOR_IDS } from '@nearblue/sensors';
import type { Options } from '../caller';
import { toRequest } from '../options/request';
import { contextOf } from '../options/selection';
import { requireSources } from '../options/sources';
import { chooseAll, required } from '../options/values';

/** It overlaps every other sensor. */
const USUAL_REFERENCE = 'modis-aqua';

type Timeline = Pick<RecordSpec, 'first' | 'length' | 'open'>;

/** The periods of a range that have begun, joined to those that a record has. */
function timelineOf(text: string, span: string | undefined, stored?: Timeline): Timeline {
  const today = Math.floor(Date.now() / DAY_MS);
  const [open, closed] = [/\.\.\s*$/.test(text), text.replace(/\.\.\s*$/, '')];
  const named = parsePeriods(closed);
  const [from, to] = [
    extentOf(named[0]).first,
    open ? today : Math.min(today, extentOf(named[named.length - 1]).last),
  ];
  if (to < from)
    throw new InputError(`--period ${text} has not begun. Give periods up to the present.`);
  const own =
    span === undefined
      ? named[0].name.split('..')[0]
      : periodAround(choose('--span', span, SPANS), from).name;
  const [like, at] = [stored?.first ?? own, periodsLike(stored?.first ?? own)];
  // A range of whole years will do for a record of shorter periods.
  if (at(stepsFrom(like, from)).name !== own && !(span === undefined && spanOf(own) === 'year'))
    throw new InputError(
      `That record has periods like ${like}, and not like ${own}. Give such a --period, or another name.`,
    );
  const start = Math.min(stepsFrom(like, from), 0);
  const length = Math.max(stepsFrom(like, to) + 1, stored?.length ?? 0) - start;
  if (length > MOST_PERIODS)
    throw new InputError(
      `--period ${text} makes ${length} periods, and the limit is ${MOST_PERIODS}. Take longer ones with --span.`,
    );
  return { first: at(start).name, length, open: open || stored?.open === true };
}

function referenceAmong(sensors: readonly string[]): string {
  const overlaps = (id: string) => {
    const [launch, end = Infinity] = findSensor(id).years;
    return sensors
      .map(findSensor)
      .filter(({ years: [first, last = Infinity] }) => first <= end && last >= launch).length;
  };
  return sensors.includes(USUAL_REFERENCE)
    ? USUAL_REFERENCE
    : sensors.toSorted((a, b) => overlaps(b) - overlaps(a))[0];
}

export function specOf(
  options: Options & { name: string },
  stored?: RecordSpec,
): { spec: RecordSpec; settings: Settings } {
  const { name, typed = {} } = options;
  if (!RECORD_NAME.test(name))
    throw new InputError(
      `"${name.slice(0, 80)}" will not do as a record's name. Use up to 64 letters, digits, dots and dashes.`,
    );
  const given =
    stored && typed.sensors === undefined
      ? stored.sensors
      : chooseAll(
          'sensor',
          required(typed.sensors, '--sensors', 'seawifs,modis-aqua,viirs-snpp'),
          SENSOR_IDS,
        );
  const sensors = SENSOR_IDS.filter((id) => given.includes(id));
  if (sensors.length === 0)
    throw new InputError(`--sensors is empty. Choose from ${SENSOR_IDS.join(', ')}.`);
  const reference =
    typed.reference === undefined
      ? (sensors.find((id) => id === stored?.reference) ?? referenceAmong(sensors))
      : choose('--reference among the sensors:', typed.reference, sensors);
  const range = stored
    ? (typed.period ?? rangeName(stored))
    : required(typed.period, '--period', '2000-01..2017-12');
  const timeline = timelineOf(range, typed.span, stored);

  // The settings file has a say only in a new record.
  const flags = stored ? { ...typed, store: options.store, earthdata: options.earthdata } : options;
  const named = stored
    ? {
        products: [...stored.products, typed.products ?? []].flat().join(),
        variables: [...stored.variables, typed.variables ?? []].flat().join(),
      }
    : {};
  const source = stored && typed.source === undefined ? { source: '.' } : {};
  const request = toRequest({
    ...flags,
    ...named,
    ...source,
    sensor: reference,
    period: timeline.first,
    retrievePer: undefined,
  });
  const products = [...new Set(request.subjects.flatMap((subject) => subject.products))];
  const variables = [...new Set(request.subjects.flatMap(({ variable }) => variable ?? []))];
  if (reads(products, 'radiances'))
    throw new InputError(
      'A record is made from reflectance, and not from orbits. Use "nearblue reprocess" for that product.',
    );
  const own = { name, sensors, reference, ...timeline, products, variables };

  let { settings } = request;
  if (stored) {
    const [grid, wanted] = [
      gridOf(stored),
      {
        ...stored,
        resolution: settings.resolution ?? stored.resolution,
        asked: { ...stored.asked, bbox: settings.bbox ?? stored.asked.bbox },
      },
    ];
    if (gridName(gridOf(wanted)) !== gridName(grid))
      throw new InputError(
        `The record ${name} is on the grid ${gridName(grid)}. For another, give another name.`,
      );
    const asked = {
      ...stored.asked,
      atmosphere: stored.asked.atmosphere ?? { source: stored.asked.source, assumed: {} },
    };
    settings = settingsOfRecord({ ...stored, ...own, asked }, contextOf({ ...flags, typed }));
  }
  requireSources(settings, options);
  return { spec: withSettings(own, settings), settings };
}
