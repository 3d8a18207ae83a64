// The commands that work on tables alone, with no server. Each gives its exit code.
import { basename } from 'node:path';
import { airBehind, isFromAir, SPECTRAL_NAMES } from '@nearblue/products';
import { InputError } from '@nearblue/core/errors';
import {
  isMatchups,
  kindOfOutput,
  lacking,
  lengthOfFrame,
  loadStations,
  spectraIn,
  stationsIn,
  withTable,
  writeTable,
  type Frame,
  type Reading,
  type Table,
} from '@nearblue/insitu';
import { formatNumber } from '@nearblue/reports';
import { amountsFor, retrieveTable } from '@nearblue/retrieval';
import { countOf } from '@nearblue/core/text';
import { mapWarning, validateStations, validationPage, type Findings } from '@nearblue/validation';
import { modelsFor } from './model-choice';
import { required, type Options } from './options';
import { deliver } from './reports';
import { cancellable } from './signals';
import { skyChoices } from './sky-choices';
import { outputPath, sayNotes, selectingOf } from './station-options';
import { TABLE_PRODUCTS } from './subjects';
import { tableChoices } from './table-choices';
import { aligned, print, printable, printJson, say } from './terminal';
import { groundReaderFor, validateSeries } from './validate-ground';

/** From one table to another. Ctrl-C ends it between two batches, so that nothing is left half written. */
async function rewriting<T>(
  options: Options,
  reading: Pick<Reading, 'needsTime' | 'takesNight' | 'isAmount'>,
  use: (table: Table, out: string) => Promise<T>,
): Promise<T> {
  const { files = [] } = options;
  const out = outputPath(required(options.out, '--out', 'results.csv'), files);
  kindOfOutput(out);
  return cancellable((signal) =>
    withTable(files[0], { ...selectingOf(options), ...reading, signal }, (table) =>
      use(table, out),
    ),
  );
}

export async function retrieve(options: Options): Promise<number> {
  const request = {
    ...(await modelsFor(options)),
    ...(await tableChoices(options, TABLE_PRODUCTS)),
  };
  const [needsTime, takesNight] = [
    airBehind(request.products).length > 0,
    request.products.every(isFromAir),
  ];
  const sky = needsTime ? skyChoices(options) : undefined;
  const isAmount = amountsFor(request.products);
  const result = await rewriting(options, { needsTime, takesNight, isAmount }, (table, out) =>
    retrieveTable(table, { ...request, out, sky }),
  );
  const { rows, retrieved, sensor, flagged, out } = result;
  if (!request.sensor && !takesNight)
    say(`using the sensor ${sensor}, whose bands fit best; --sensor chooses another`);
  sayNotes(result, takesNight ? ['time', 'position'] : undefined);
  if (retrieved === 0) say('warning: no row has every result. The column retrieval_note says why.');
  const flags = Object.entries(flagged).flatMap(([name, count]) =>
    count > 0 ? `  ${name}: ${count.toLocaleString('en')}` : [],
  );
  if (options.json) printJson(result);
  else
    print(
      [
        `${countOf(rows, 'row')}, ${retrieved.toLocaleString('en')} with ${takesNight ? 'results' : `every result, at the bands of ${sensor}`}`,
        ...flags,
        printable(out),
      ].join('\n'),
    );
  return 0;
}

export async function convert(options: Options): Promise<number> {
  const result = await rewriting(options, { needsTime: true }, async (table, out) => {
    let written = 0;
    async function* batches() {
      for await (const frame of stationsIn(table, selectingOf(options).where)) {
        written += lengthOfFrame(frame);
        yield { frame };
      }
    }
    await writeTable(out, batches(), { header: table.header });
    return { ...table.summary, written, out };
  });
  sayNotes(result);
  if (options.json) printJson(result);
  else
    print(`${countOf(result.written, 'row')}, read as ${result.format}\n${printable(result.out)}`);
  return 0;
}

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

export async function validate(options: Options): Promise<number> {
  const { files = [] } = options;
  const ground = groundReaderFor(options);
  const stations = await loadStations(files, selectingOf(options), requireSpectra, ground.claim);
  if (ground.files.length > 0) return validateSeries(ground.files, stations, options);
  const comparing = {
    ...(await modelsFor(options)),
    ...(await tableChoices(options, SPECTRAL_NAMES.join())),
  };
  const ofAir = comparing.products.find((name) => !SPECTRAL_NAMES.includes(name));
  if (ofAir)
    throw new InputError(
      `${ofAir} cannot be validated against spectra or matchups, which hold no day's light. Take it out of --products.`,
    );
  for (const { summary } of stations) sayNotes(summary);
  const findings = await validateStations(stations, comparing);
  const { statistics, inputs, simulated } = findings.validation;
  if (statistics.length === 0)
    throw nothingToCompare(inputs.map(({ file }) => file).join(', '), findings);
  const warning = mapWarning(findings.validation);
  if (warning) say(`warning: ${warning}`);
  const rows = statistics.map(
    ({ variable, product, from, n, bias, mae, rmsd, mard, r2, slope }) => [
      variable,
      product,
      from,
      String(n),
      ...[bias, mae, rmsd, 100 * mard, r2, slope].map(formatNumber),
    ],
  );
  const lines = [
    `${simulated ? 'SIMULATED. ' : ''}At the bands of ${[...new Set(inputs.map(({ sensor }) => sensor))].join(', ')}:`,
    ...aligned(
      [
        ['variable', 'product', 'from', 'N', 'bias', 'MAE', 'RMSD', 'MARD %', 'R2', 'slope'],
        ...rows,
      ],
      3,
    ),
  ];
  const title = `Validation of ${basename(inputs[0].file)}${inputs.length > 1 ? ` and ${countOf(inputs.length - 1, 'more file')}` : ''}`;
  return deliver(
    'validation',
    { result: findings.validation, html: await validationPage(title, findings) },
    lines,
    options,
  );
}
