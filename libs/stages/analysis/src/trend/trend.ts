// `trend`: a record's climatology, anomalies and trends, stored under a hash of what they are of.
import { VERSION } from '@nearblue/core/assets';
import { choose, InputError } from '@nearblue/core/errors';
import { spanOf } from '@nearblue/core/periods';
import type { RecordSpec } from '@nearblue/jobs';
import {
  publishedContent,
  publishedCubes,
  rangeName,
  requireSpec,
  timeAxis,
  trendsFolders,
  zarrOf,
  type Cube,
} from '@nearblue/record';
import { seasonAxis } from '@nearblue/record/build';
import {
  asAbsent,
  checkSealed,
  FORMAT_VERSION,
  getCached,
  keyOf,
  putJson,
  readChecksums,
  recording,
  requireRecord,
  requireWritable,
  seal,
  type Checksums,
  type Store,
} from '@nearblue/store';
import { writeGroup } from '@nearblue/zarr';
import { trendOf, type TrendRequest } from './map';
import { trendPage, type Trends } from './report';

/** Raise it with any change to the results, so that stored trends are made again. */
const TREND_VERSION = 1;

/** Those that its trends take over. */
const RECORD_ATTRIBUTES = [
  'Conventions',
  'sensor',
  'reference_sensor',
  'period',
  'resolution',
  'time_coverage_start',
  'time_coverage_end',
];

const valuesOf = ({ version }: Cube) => version.variables.filter(({ type }) => type === 'float32');

/** The product that holds a variable, and the merged one that it comes from. */
export function cubesFor(cubes: readonly Cube[], variable: string) {
  const cube = cubes.find((one) => valuesOf(one).some(({ name }) => name === variable));
  const merged = cubes.find(
    ({ folder }) =>
      cube?.version.subject !== undefined && folder.endsWith(`/${cube.version.subject}`),
  );
  return cube && { cube, merged };
}

/** The variables that can have a trend, and the one that is taken if none is named. */
export function variablesOf(spec: RecordSpec, cubes: readonly Cube[]) {
  const held = [...new Set(cubes.flatMap(valuesOf).map(({ name }) => name))];
  return { held, standard: held.includes('Kd_380') ? 'Kd_380' : (spec.variables.at(0) ?? held[0]) };
}

const keyFor = (variables: readonly string[], goodOnly: boolean) =>
  keyOf([TREND_VERSION, variables, goodOnly]);

/** Where a variable's trend of all its values is stored for these products, alone or with others. */
export async function storedTrend(
  store: Store,
  record: string,
  cubes: readonly Cube[],
  variable: string,
) {
  const parent = `${trendsFolders(record)}/${publishedContent(cubes)}`;
  for (const key of await store.folders(parent)) {
    const folder = `${parent}/${key}`;
    // Its checksums are written last.
    const checksums = await readChecksums(store, folder).catch(asAbsent(store));
    const report = checksums && (await getCached<Trends>(store, `${folder}/report.json`));
    const names = report?.variables.map((one) => one.variable) ?? [];
    if (report && names.includes(variable) && key === keyFor(names, false))
      return { folder, warnings: report.warnings };
  }
  return undefined;
}

export async function trendsOf(store: Store, request: TrendRequest) {
  const { record, goodOnly } = request;
  const [spec, cubes] = [await requireSpec(store, record), await publishedCubes(store, record)];
  if (cubes.length === 0)
    throw new InputError(`Nothing of ${record} is published yet. Run "nearblue record ${record}".`);
  if (spanOf(spec.first) === 'day')
    throw new InputError(
      `${record} is a record of days, and a trend needs months, seasons or years.`,
    );
  const { held, standard } = variablesOf(spec, cubes);
  const variables = [
    ...new Set(
      request.variables.length > 0
        ? request.variables.map((name) => choose('variable', name, held))
        : [standard],
    ),
  ];
  const chosen = variables.flatMap((variable) => cubesFor(cubes, variable) ?? []);
  const { version } = chosen[0].cube;
  if (chosen.some(({ cube }) => rangeName(cube.version) !== rangeName(version)))
    throw new InputError(
      `Those variables cover different periods, as after a rollback. Take each alone, or run "nearblue record ${record}".`,
    );

  const key = keyFor(variables, goodOnly);
  const folder = `${trendsFolders(record)}/${publishedContent(cubes)}/${key}`;
  const [json, html] = ['json', 'html'].map((ending) => `${folder}/report.${ending}`);
  const paths = {
    path: store.locate(zarrOf(folder)),
    html: store.locate(html),
    json: store.locate(json),
  };
  const pictures = Object.fromEntries(
    variables.map((name) => [name, store.locate(`${folder}/${name}_trend.png`)]),
  );
  if ((await checkSealed(store, folder).catch(asAbsent(store)))?.damage.length !== 0) {
    await requireWritable(store);
    const [checksums, made] = [{} as Checksums, [] as Awaited<ReturnType<typeof trendOf>>[]];
    for (const [i, variable] of variables.entries())
      made.push(await trendOf(store, spec, chosen[i], variable, folder, request));
    for (const part of made.flatMap((one) => one.checksums)) Object.assign(checksums, part);
    const [noting, simulated] = [
      recording(store, folder, checksums),
      chosen.some(({ cube }) => cube.version.attributes.simulated === 'true'),
    ];
    await writeGroup(noting, zarrOf(folder), {
      grid: version.grid,
      axes: [...timeAxis(version, version.length), seasonAxis(version.first)],
      maps: made.flatMap(({ maps }) => maps),
      attributes: {
        ...Object.fromEntries(RECORD_ATTRIBUTES.map((name) => [name, version.attributes[name]])),
        ...{
          title: `${simulated ? 'SIMULATED: ' : ''}Trends of the record ${record}`,
          simulated: String(simulated),
          product: 'trend',
        },
        references:
          'Hirsch and Slack 1984, Water Resour. Res. 20, 727; Benjamini and Hochberg 1995, J. R. Stat. Soc. B 57, 289',
        ...{
          nearblue_version: VERSION,
          nearblue_format_version: FORMAT_VERSION,
          nearblue_key: key,
        },
      },
    });
    const trends: Trends = {
      ...{ formatVersion: FORMAT_VERSION, record, period: rangeName(version), simulated },
      variables: made.map(({ drawn }) => drawn.result),
      warnings: [...new Set(made.flatMap(({ warnings }) => warnings))],
    };
    const report = await trendPage(
      trends,
      made.map(({ drawn }) => drawn),
    );
    for (const [i, name] of variables.entries())
      await noting.put(`${folder}/${name}_trend.png`, report.pictures[i]);
    await noting.put(html, Buffer.from(report.html));
    await putJson(noting, json, trends);
    await seal(store, folder, checksums);
  }
  return {
    ...paths,
    pictures,
    ...(await requireRecord<Omit<Trends, 'formatVersion'>>(store, json)),
  };
}
