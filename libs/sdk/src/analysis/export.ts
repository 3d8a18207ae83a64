import { describeProduct, exportProduct, openProduct } from '@nearblue/analysis';
import { InputError } from '@nearblue/core/errors';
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

export async function exportTo(options: OptionsOf<'export'>) {
  const { force = false } = options;
  const out = localPath(required(options.out, '--out', 'kd.nc'));
  const format = formatOf(out, options.format);
  const product = await openProduct(placeOf("A product's path", options.product));
  const variables = await cancellable(options, (signal) =>
    exportProduct(product, {
      out,
      format,
      force,
      variables: listOf(options.variables),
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
  const source = product.identity;
  return answer({ out, format: format.name, variables, source }, [
    `${countOf(variables.length, 'variable')} of ${describeProduct(source)}, as ${format.title}`,
    out,
  ]);
}
