import { describeProduct, exportProducts, openPeriods, type Opened } from '@nearblue/analysis';
import { InputError } from '@nearblue/core/errors';
import { extentOf, parsePeriods } from '@nearblue/core/periods';
import { countOf } from '@nearblue/core/text';
import { formatOf } from '@nearblue/zarr/exports';
import { cancellable, type OptionsOf } from '../caller';
import { placeOf } from '../options/places';
import { outputPath } from '../options/stations';
import { listOf, required } from '../options/values';
import { answer } from '../outcome';

function localPath(out: string): string {
  if (out.trim() === '' || /^\w+:\/\//.test(out))
    throw new InputError(`--out "${out}" is not a path on this machine. Give one, as in kd.nc.`);
  return outputPath(out, []);
}

/** From the first day to the last, so that a range of months takes the seasons in it too. */
const daysOf = (text: string) =>
  extentOf({ name: text, ranges: parsePeriods(text).flatMap(({ ranges }) => ranges) });

export async function exportTo(options: OptionsOf<'export'>) {
  // The settings file's period is for what is made.
  const [{ force = false }, period] = [options, options.typed?.period];
  const out = localPath(required(options.out, '--out', 'kd.nc'));
  const format = formatOf(out, options.format);
  const products: Opened[] = [];
  for (const path of [options.product, ...(options.more ?? [])])
    products.push(...(await openPeriods(placeOf("A product's path", path))));
  const variables = await cancellable(options, (signal) =>
    exportProducts(products, {
      out,
      format,
      force,
      variables: listOf(options.variables),
      within: period === undefined ? undefined : daysOf(period),
      signal,
      onMap: (name, done, total) =>
        options.progress({
          stage: 'exporting',
          done,
          total,
          detail: `${name}, ${done + 1} of ${total}`,
        }),
    }),
  );
  const source = products[0].identity;
  const isJoined = products.length > 1 || period !== undefined;
  return answer({ out, format: format.name, variables, source }, [
    `${countOf(variables.length, 'variable')} of ${isJoined ? `${source.simulated ? 'simulated ' : ''}${source.product}, ${source.sensor}` : describeProduct(source)}, as ${format.title}`,
    out,
  ]);
}
