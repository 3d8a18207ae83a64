// `retrieve` for a program's arrays. They go the way of a file's rows, and so give the same numbers.
import { InputError } from '@nearblue/core/errors';
import { withArrays, type Frame } from '@nearblue/insitu';
import { retrieveTable } from '@nearblue/retrieval';
import { cancellable, type Options } from '../caller';
import { selectingOf } from '../options/stations';
import { prepareRetrieval } from './retrieve';

const NAME = 'spectra';

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

function columnsOf(spectra: unknown): [string, ArrayLike<unknown>][] {
  const entries = typeof spectra === 'object' && spectra ? Object.entries(spectra) : [];
  const lists = entries.filter((entry): entry is [string, ArrayLike<unknown>] => isList(entry[1]));
  if (isList(spectra) || lists.length === 0 || lists.length < entries.length)
    throw new InputError(
      `${NAME}: give an array for each column, as in { Rrs_410: [0.008], Rrs_443: [0.007] }.`,
    );
  const [[first, { length }]] = lists;
  const other = lists.find(([, values]) => values.length !== length);
  if (other)
    throw new InputError(
      `${NAME}: ${first} has a length of ${length}, and ${other[0]} of ${other[1].length}. Give each a value for every spectrum, and NaN where it is missing.`,
    );
  if (length === 0) throw new InputError(`${NAME}: its arrays are empty. Give a spectrum or more.`);
  return lists;
}

export async function retrieveSpectra(spectra: unknown, options: Options) {
  const columns = columnsOf(spectra);
  const { request, reading, sayHow } = await prepareRetrieval(options);
  const frames: Frame[] = [];
  const result = await cancellable(options, (signal) =>
    withArrays(NAME, columns, { ...selectingOf(options), ...reading, signal }, (table) =>
      retrieveTable(table, {
        ...request,
        out: NAME,
        async write(_out, batches) {
          for await (const { frame } of batches) frames.push(frame.slice(table.names.length));
        },
      }),
    ),
  );
  sayHow(result);
  // Only beside the given columns need a result's name differ from theirs.
  return Object.fromEntries(
    result.columns.map((name, at) => [
      name.replace(/(_est)+$/, ''),
      frames.flatMap((frame) => Array.from<number | string>(frame[at].cells)),
    ]),
  );
}
