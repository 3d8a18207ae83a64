import { writeFile } from 'node:fs/promises';
import { InputError } from '@nearblue/core/errors';
import { writeOutput } from '@nearblue/core/text';
import { currentEntry, filesAt } from '@nearblue/models';
import { DEFAULT_PRODUCTS } from '@nearblue/products';
import { chainAsOnnx } from '@nearblue/training';
import type { OptionsOf } from '../caller';
import { outputPath } from '../options/stations';
import { required } from '../options/values';
import { answer } from '../outcome';
import { namedModel, requireSensor, sensorOf } from './choice';

export async function exportModels(options: OptionsOf<'models export'>) {
  const out = outputPath(required(options.out, '--out', 'nearblue.onnx'), []);
  if (!/\.onnx$/i.test(out)) throw new InputError(`${out}: end --out in .onnx.`);
  const { store, entry } = await namedModel(options);
  const { name: named, sensor, id } = entry.card;
  requireSensor(entry, sensorOf(options));
  if (!DEFAULT_PRODUCTS.includes(named))
    throw new InputError(
      `The file holds ${DEFAULT_PRODUCTS.join(' and ')}, and ${id} is a model of ${named}. "nearblue models show" names the folder of its own ONNX files.`,
    );
  const [uv, attenuation] = await Promise.all(
    DEFAULT_PRODUCTS.map(async (name) =>
      filesAt(name === named ? entry : await currentEntry(store, { name, sensor })),
    ),
  );
  const { bytes, ...about } = chainAsOnnx(uv, attenuation);
  await writeOutput(out, (temporary) => writeFile(temporary, bytes));
  return answer({ out, ...about }, [
    `It takes Rrs, with the columns ${about.inputs.join(', ')}`,
    `It gives ${about.outputs.join(', ')}`,
    out,
  ]);
}
