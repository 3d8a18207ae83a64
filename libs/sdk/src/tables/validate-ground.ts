// `validate` for series of UV from ground stations.
import { basename } from 'node:path';
import { BadFileError, InputError } from '@nearblue/core/errors';
import { countOf } from '@nearblue/core/text';
import { describeColumns, type Stations } from '@nearblue/insitu';
import { groundReader, type GroundFile } from '@nearblue/insitu/ground';
import { isFrom, PRODUCTS } from '@nearblue/products';
import { openIrradianceEstimator } from '@nearblue/retrieval';
import {
  describeSky,
  describeStation,
  groundPage,
  stationTables,
  validateGround,
  type GroundValidation,
} from '@nearblue/validation';
import { deliver } from '../analysis/reports';
import type { Caller, Options } from '../caller';
import { tableAtmosphere } from '../options/atmosphere';
import { selectingOf } from '../options/stations';
import { productsOf } from '../options/subjects';
import { aligned } from '../outcome';

/** The product that a ground station measures. */
const [{ name: PRODUCT }] = PRODUCTS.filter(isFrom('ancillary'));

/** Takes the ground series from among the files. With that product alone, every table is one. */
export const groundReaderFor = (options: Options) =>
  groundReader(
    selectingOf(options),
    options.products !== undefined && productsOf(options.products).join() === PRODUCT,
  );

const andMore = (file: string, more: number) =>
  more > 0 ? `${file} and ${countOf(more, 'more file')}` : file;

/** A station has a file for each day, and most of their notes are alike. */
function sayNotesOnce({ say }: Caller, files: readonly GroundFile[]): void {
  const found = new Map<string, { file: string; more: number }>();
  for (const { file, columnsUsed = {}, notes } of files.map(({ summary }) => summary))
    for (const note of [
      describeColumns(columnsUsed, ['time', 'position']).line ?? [],
      notes,
    ].flat()) {
      const { file: first, more } = found.get(note) ?? { file, more: -1 };
      found.set(note, { file: first, more: more + 1 });
    }
  for (const [note, { file, more }] of found) say(`${andMore(file, more)}: ${note}`);
}

function whyNothing({ series }: GroundValidation, { where }: Options): string {
  const counts = series.flatMap(({ variables }) => variables);
  if (counts.some(({ noEstimate }) => noEstimate > 0))
    return 'no measurement has an estimate. Check that its ozone, aerosol and cloud are in range, or that --atmosphere covers its days and place; --assume fills the gaps.';
  if (counts.some(({ lowSun }) => lowSun > 0))
    return 'the sun is down, or nearly, at every measurement. Check the longitude, and that times are UTC or carry an offset; --time-zone gives one.';
  if (counts.some(({ repeated }) => repeated > 0))
    return 'every day has several doses that differ. Give one dose for each day.';
  return `there is no measurement of a whole band or of a wavelength that nearblue estimates. ${where ? 'Check --where.' : 'Give a file that has some.'}`;
}

/** `others` are the files that were no ground series. */
export async function validateSeries(
  files: readonly GroundFile[],
  others: readonly Stations[],
  options: Options,
) {
  const [{ file }] = files.map(({ summary }) => summary);
  if (others.length > 0)
    throw new InputError(
      `${file} is a ground series of UV, and ${others[0].summary.file} holds reflectance or matchups. Validate each kind on its own.`,
    );
  sayNotesOnce(options, files);
  const named = andMore(file, files.length - 1);
  const estimator = await openIrradianceEstimator(tableAtmosphere(options));
  const findings = await validateGround(files, estimator, PRODUCT).catch((error: unknown) => {
    throw error instanceof BadFileError ? new InputError(`${named}: ${error.message}`) : error;
  });
  const { validation } = findings;
  if (validation.statistics.length === 0)
    throw new InputError(`${named}: nothing to compare: ${whyNothing(validation, options)}`);
  const lines = [
    `${validation.simulated ? 'SIMULATED. ' : ''}${describeSky(validation)}`,
    ...validation.series.flatMap((station) => [
      '',
      `${station.name} (${describeStation(station)}):`,
      ...stationTables(validation, station).flatMap(({ rows, labels }, at) => [
        ...(at > 0 ? [''] : []),
        ...aligned(rows, labels),
      ]),
      ...station.notes,
    ]),
  ];
  const title = `Validation of ${andMore(basename(file), files.length - 1)}`;
  return deliver(
    'validation',
    { result: validation, html: await groundPage(title, findings) },
    lines,
    options,
  );
}
