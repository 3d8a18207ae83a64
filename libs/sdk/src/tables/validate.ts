// `validate`: estimates against measured values.
import { basename } from 'node:path';
import { InputError } from '@nearblue/core/errors';
import { countOf } from '@nearblue/core/text';
import {
  isMatchups,
  lacking,
  loadStations,
  spectraIn,
  type Frame,
  type Table,
} from '@nearblue/insitu';
import { SPECTRAL_NAMES } from '@nearblue/products';
import { formatNumber } from '@nearblue/reports';
import {
  describeFlags,
  mapWarning,
  validateStations,
  validationPage,
  type Findings,
  type MethodComparison,
  type Statistics,
} from '@nearblue/validation';
import type { Agreement } from '@nearblue/science/statistics';
import { deliver } from '../analysis/reports';
import type { OptionsOf } from '../caller';
import { modelsFor } from '../models/choice';
import { sayNotes, selectingOf } from '../options/stations';
import { aligned } from '../outcome';
import { tableChoices } from './choices';
import { groundReaderFor, validateSeries } from './validate-ground';

function nothingToCompare(
  files: string,
  { unmeasured, validation: { matchups } }: Findings,
): InputError {
  if (matchups && !matchups.matched)
    return new InputError(
      `${files}: no station is matched, so there is nothing to compare. The column matchup_reason says why.`,
    );
  const wanted =
    unmeasured.length > 0
      ? `no row has both the bands for an estimate and a measurement of ${unmeasured.slice(0, 12).join(', ')}`
      : 'it has no satellite values';
  return new InputError(
    `${files}: nothing to compare: ${wanted}. Give measurements of those, or the output of "nearblue matchup".`,
  );
}

function requireSpectra(table: Table, frame: Frame): void {
  if (!isMatchups(frame) && spectraIn(frame, 'Rrs').bandsNm.length === 0)
    throw lacking(
      table,
      'no reflectance columns',
      'Give measured Rrs (--column names its columns), the output of "nearblue matchup", or a ground series with uva or uvb.',
    );
}

const HEADINGS = ['N', 'bias', 'MAE', 'RMSD', 'MARD %', 'median bias %', 'R2', 'slope'];

const figuresOf = ({ n, bias, mae, rmsd, mard, mpd, r2, slope }: Agreement) => [
  String(n),
  ...[bias, mae, rmsd, 100 * mard, mpd, r2, slope].map(formatNumber),
];

function statisticsLines(statistics: readonly Statistics[]): string[] {
  const rows = statistics.map((one) => [
    ...[one.variable, one.product, one.method ?? '', one.from],
    ...figuresOf(one),
  ]);
  return aligned([['variable', 'product', 'method', 'from', ...HEADINGS], ...rows], 4);
}

function methodLines(compared: readonly MethodComparison[]): string[] {
  const labels = ['variable', 'product', 'method', 'from'];
  const results = compared.flatMap((one) =>
    one.methods.map((result) => ({
      words: [one.variable, one.product, result.method, one.from],
      one,
      result,
    })),
  );
  const counts = results.map(({ words, one, result }) => [
    ...words,
    describeFlags(result),
    ...[one.measured, result.retrieved, result.empty, result.flagged].map(String),
  ]);
  const common = results.flatMap(({ words, one, result }) =>
    result.common && one.methods.length > 1 ? [[...words, ...figuresOf(result.common)]] : [],
  );
  return [
    '',
    'What each method retrieves:',
    ...aligned([[...labels, 'flags', 'stations', 'retrieved', 'empty', 'flagged'], ...counts], 5),
    ...(common.length > 0
      ? [
          '',
          'On the stations that all methods retrieve:',
          ...aligned([[...labels, ...HEADINGS], ...common], 4),
        ]
      : []),
  ];
}

export async function validate(options: OptionsOf<'validate'>) {
  const { files } = options;
  const ground = groundReaderFor(options);
  const stations = await loadStations(files, selectingOf(options), requireSpectra, ground.claim);
  if (ground.files.length > 0) return validateSeries(ground.files, stations, options);
  const comparing = {
    ...(await modelsFor(options)),
    ...(await tableChoices(options, SPECTRAL_NAMES.join(), { comparesMethods: true })),
  };
  const other = comparing.products.find((name) => !SPECTRAL_NAMES.includes(name));
  if (other)
    throw new InputError(
      `${other} cannot be validated against spectra or matchups, which hold no daily irradiance. Take it out of --products.`,
    );
  for (const { summary } of stations) sayNotes(options, summary);
  const findings = await validateStations(stations, comparing);
  const { statistics, methodComparisons, inputs, simulated } = findings.validation;
  if (statistics.length === 0)
    throw nothingToCompare(inputs.map(({ file }) => file).join(', '), findings);
  const warning = mapWarning(findings.validation);
  if (warning) options.say(`warning: ${warning}`);
  const lines = [
    `${simulated ? 'SIMULATED. ' : ''}At the bands of ${[...new Set(inputs.map(({ sensor }) => sensor))].join(', ')}:`,
    ...statisticsLines(statistics),
    ...(methodComparisons ? methodLines(methodComparisons) : []),
  ];
  const title = `Validation of ${basename(inputs[0].file)}${inputs.length > 1 ? ` and ${countOf(inputs.length - 1, 'more file')}` : ''}`;
  return deliver(
    'validation',
    { result: findings.validation, html: await validationPage(title, findings) },
    lines,
    options,
  );
}
