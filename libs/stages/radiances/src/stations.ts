// A product of radiances against measurements at sea.
import { joinRows } from '@nearblue/store/fields';
import {
  lengthOfFrame,
  loadFrame,
  measuredIn,
  numberColumn,
  textColumn,
  type Frame,
} from '@nearblue/insitu';
import type { OrbitJob } from '@nearblue/jobs';
import { matchPixels } from '@nearblue/matchup';
import type { Model } from '@nearblue/models';
import { DAY_MS } from '@nearblue/core/periods';
import type { Pixels, RadianceModel } from '@nearblue/product';
import { agreementOf, tally, type Agreement, type Pair } from '@nearblue/science/statistics';
import type { Store } from '@nearblue/store';
import { loadDay } from './stored';

export interface StationFindings {
  rule: RadianceModel['matchups'];
  stations: number;
  /** How many stations have each status. */
  statuses: Record<string, number>;
  statistics: (Agreement & { variable: string; units: string })[];
}

export interface Comparing {
  job: OrbitJob;
  product: RadianceModel;
  model: Model;
  /** The keys of the days' records, and of the stations. */
  days: readonly string[];
  stations: string;
}

const PIXEL_COLUMNS = {
  sat_lat: 'lat',
  sat_lon: 'lon',
  sat_sza: 'sunZenithDeg',
  sat_vza: 'viewZenithDeg',
  sat_cloud_fraction: 'cloudFraction',
  sat_aerosol_index: 'aerosolIndex',
} as const;

/** The table has every station, in order, with its pixel or its reason. */
export async function compareStations(store: Store, comparing: Comparing) {
  const { job, product, model } = comparing;
  const frame = await loadFrame(store, comparing.stations);
  async function* days() {
    for (const key of comparing.days) yield await loadDay(store, key);
  }
  const found = await matchPixels(store, frame, { ...job, rule: product.matchups }, days());
  const matches = Array.from({ length: lengthOfFrame(frame) }, (_, row) => found.get(row));
  const matched = matches.flatMap((match, row) =>
    match?.pixel ? { row, pixel: match.pixel } : [],
  );
  const estimates =
    matched.length > 0
      ? await product.estimate(joinRows(matched.map(({ pixel }) => pixel)), model)
      : undefined;
  const spread = (value: (pixel: Pixels, i: number) => number) => {
    const cells = new Float64Array(matches.length).fill(NaN);
    matched.forEach(({ row, pixel }, i) => (cells[row] = value(pixel, i)));
    return cells;
  };
  const compared = product.targets.map(({ name, units }) => {
    const [estimated, measured] = [
      spread((_, i) => estimates?.values[name][i] ?? NaN),
      measuredIn(frame, name),
    ];
    const pairs: Pair[] = matched
      .map(({ row }) => ({ measured: measured[row], estimated: estimated[row] }))
      .filter((pair) => Number.isFinite(pair.measured + pair.estimated));
    return { variable: name, units, estimated, pairs };
  });
  const statuses = matches.map((match) => match?.status ?? '');
  const added: Frame = [
    textColumn('matchup_status', statuses),
    textColumn(
      'matchup_reason',
      matches.map((match) => match?.reason ?? ''),
    ),
    {
      name: 'sat_time',
      type: 'time',
      cells: spread(({ day, secondsUtc }) => day[0] * DAY_MS + 1000 * Math.round(secondsUtc[0])),
    },
    numberColumn(
      'sat_km',
      Float32Array.from(matches, (match) => match?.km ?? NaN),
      'km',
    ),
    ...Object.entries(PIXEL_COLUMNS).map(([name, own]) =>
      numberColumn(name, Float32Array.from(spread((pixel) => pixel[own][0]))),
    ),
    ...compared.map(({ variable, units, estimated }) =>
      numberColumn(`sat_${variable}`, Float32Array.from(estimated), units),
    ),
  ];
  const measured = compared.filter(({ pairs }) => pairs.length > 0);
  const findings: StationFindings = {
    rule: product.matchups,
    stations: matches.length,
    statuses: Object.fromEntries(tally(statuses)),
    statistics: measured.map(({ variable, units, pairs }) => ({
      variable,
      units,
      ...agreementOf(pairs),
    })),
  };
  const table = [...frame.filter(({ name }) => !added.some((own) => own.name === name)), ...added];
  return { findings, table, pairs: measured.map(({ pairs }) => pairs) };
}
