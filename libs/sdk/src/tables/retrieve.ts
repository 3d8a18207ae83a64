// The operations that go from one table to another, with no server.
import { countOf } from '@nearblue/core/text';
import {
  kindOfOutput,
  lengthOfFrame,
  stationsIn,
  withTable,
  writeTable,
  type ReadOptions,
  type Table,
} from '@nearblue/insitu';
import { reads } from '@nearblue/products';
import { amountsFor, retrieveTable, type TableRetrieval } from '@nearblue/retrieval';
import { cancellable, type Options, type OptionsOf } from '../caller';
import { modelsFor } from '../models/choice';
import { tableAtmosphere } from '../options/atmosphere';
import { outputPath, sayNotes, selectingOf } from '../options/stations';
import { required } from '../options/values';
import { answer } from '../outcome';
import { TABLE_PRODUCTS } from '../schemas/defaults';
import { tableChoices } from './choices';

/** From one table to another. Cancelling ends it between two batches, so that nothing is left half written. */
async function rewriting<T>(
  options: Options & { file: string },
  reading: Pick<ReadOptions, 'needsTime' | 'takesNight' | 'isAmount'>,
  use: (table: Table, out: string) => Promise<T>,
): Promise<T> {
  const out = outputPath(required(options.out, '--out', 'results.csv'), [options.file]);
  kindOfOutput(out);
  return cancellable(options, (signal) =>
    withTable(options.file, { ...selectingOf(options), ...reading, signal }, (table) =>
      use(table, out),
    ),
  );
}

/** What to retrieve, how to read the rows for it, and what to say of them afterwards. */
export async function prepareRetrieval(options: Options) {
  const request = {
    ...(await modelsFor(options)),
    ...(await tableChoices(options, TABLE_PRODUCTS)),
  };
  const [needsTime, takesNight] = [
    reads(request.products, 'ancillary'),
    !reads(request.products, 'granules'),
  ];
  const sky = needsTime ? tableAtmosphere(options) : undefined;
  const isAmount = amountsFor(request.products);
  function sayHow(result: TableRetrieval) {
    const { sensor, retrieved } = result;
    if (!request.sensor && !takesNight)
      options.say(`using the sensor ${sensor}, whose bands fit best; --sensor chooses another`);
    sayNotes(options, result, takesNight ? ['time', 'position'] : undefined);
    if (retrieved === 0)
      options.say('warning: no row has every result. The column retrieval_note says why.');
  }
  return { request: { ...request, sky }, reading: { needsTime, takesNight, isAmount }, sayHow };
}

async function retrieveRows(options: OptionsOf<'retrieve'>) {
  const { request, reading, sayHow } = await prepareRetrieval(options);
  const result = await rewriting(options, reading, (table, out) =>
    retrieveTable(table, { ...request, out }),
  );
  sayHow(result);
  const { rows, retrieved, sensor } = result;
  const summary = `${countOf(rows, 'row')}, ${retrieved.toLocaleString('en')} with ${reading.takesNight ? 'results' : `every result, at the bands of ${sensor}`}`;
  return { result, summary };
}

type Retrieval = Omit<TableRetrieval, 'format'> & {
  format: TableRetrieval['format'] | 'netcdf';
  /** Of a swath, whose pixels are then the rows. */
  picture?: string;
};

export async function retrieve(options: OptionsOf<'retrieve'>) {
  const { out = '' } = options;
  const { result, summary }: { result: Retrieval; summary: string } = /\.nc4?$/i.test(out)
    ? await (await import('./scene')).retrieveSwath(options, out)
    : await retrieveRows(options);
  const flags = Object.entries(result.flagged).flatMap(([name, count]) =>
    count > 0 ? `  ${name}: ${count.toLocaleString('en')}` : [],
  );
  return answer(result, [
    summary,
    ...flags,
    result.out,
    ...(result.picture ? [result.picture] : []),
  ]);
}

export async function convert(options: OptionsOf<'convert'>) {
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
  sayNotes(options, result);
  return answer(result, [
    `${countOf(result.written, 'row')}, read as ${result.format}`,
    result.out,
  ]);
}
