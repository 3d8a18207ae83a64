import { describeProduct, exportProduct, openProduct } from '@nearblue/analysis';
import { InputError } from '@nearblue/core/errors';
import { formatOf } from '@nearblue/zarr/exports';
import { countOf } from '@nearblue/core/text';
import { listOf, required, type Options } from './options';
import { placeOf } from './places';
import { cancellable } from './signals';
import { outputPath } from './station-options';
import { answer, showStatus } from './terminal';

function localPath(out: string): string {
  if (out.trim() === '' || /^\w+:\/\//.test(out))
    throw new InputError(`--out "${out}" is not a path on this machine. Give one, as in kd.nc.`);
  return outputPath(out, []);
}

export async function exportCommand(
  options: Options & { format?: string; force?: boolean },
): Promise<number> {
  const { files = [], force = false } = options;
  const out = localPath(required(options.out, '--out', 'kd.nc'));
  const format = formatOf(out, options.format);
  const product = await openProduct(placeOf("A product's path", files[0]));
  const variables = await cancellable((signal) =>
    exportProduct(product, {
      out,
      format,
      force,
      variables: listOf(options.variables),
      signal,
      onMap: (name, done, total) => showStatus('exporting', `${name}, ${done + 1} of ${total}`),
    }),
  );
  const source = product.identity;
  return answer(options, { out, format: format.name, variables, source }, [
    `${countOf(variables.length, 'variable')} of ${describeProduct(source)}, as ${format.title}`,
    out,
  ]);
}
