// `retrieve` for a swath.
import { statSync } from 'node:fs';
import { BadFileError, InputError } from '@nearblue/core/errors';
import { countOf } from '@nearblue/core/text';
import { PRODUCT_NAMES, reads } from '@nearblue/products';
import { retrieveScene } from '@nearblue/retrieval/scene';
import { hasDataSignature, readHead } from '@nearblue/satellite/netcdf';
import { cancellable, type OptionsOf } from '../caller';
import { modelsFor } from '../models/choice';
import { placeOf } from '../options/places';
import { flagsOf } from '../options/request';
import { outputPath } from '../options/stations';
import { listOf } from '../options/values';
import { tableChoices } from './choices';

const SPECTRAL = PRODUCT_NAMES.filter(
  (name) => !reads([name], 'ancillary') && reads([name], 'granules'),
);

export async function retrieveSwath(options: OptionsOf<'retrieve'>, typedOut: string) {
  const file = placeOf('The granule', options.file);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`${options.file}: no such file. Give a Level-2 granule on this machine.`);
  if (!hasDataSignature(readHead(file).head))
    throw new InputError(
      `${options.file} is not NetCDF. For a table, give --out a name such as results.csv. Unpack a compressed granule first.`,
    );
  const [out, picture] = [typedOut, typedOut.replace(/\.\w+$/, '.png')].map((path) =>
    outputPath(path, [file]),
  );
  const products = listOf(options.products).join() === 'all' ? undefined : options.products;
  const choices = await tableChoices({ ...options, products }, SPECTRAL.join());
  const other = choices.products.find((name) => !SPECTRAL.includes(name));
  if (other)
    throw new InputError(
      `${other} needs more than a swath's reflectance. Use "nearblue reprocess" for it, or give --products from ${SPECTRAL.join(', ')}.`,
    );
  // A granule says which sensor it is of, so the settings file does not.
  const models = await modelsFor({ ...options, sensor: options.typed?.sensor });
  const request = { ...models, ...choices, ...flagsOf(options), out, picture };
  const result = await cancellable(options, (signal) =>
    retrieveScene(file, { ...request, signal }),
  ).catch((error: unknown) => {
    throw error instanceof BadFileError
      ? new InputError(`${options.file}: ${error.message}`)
      : error;
  });
  if (result.retrieved === 0)
    options.say(
      'warning: no pixel has every result. The flags say why, and --allow-flags admits more pixels.',
    );
  const { rows, retrieved, sensor } = result;
  return {
    result: { ...result, format: 'netcdf' as const, stations: rows, badRows: 0, notes: [] },
    summary: `${countOf(rows, 'pixel')} of ${sensor}, ${retrieved.toLocaleString('en')} with every result`,
  };
}
