import { writeFile } from 'node:fs/promises';
import { assetPath } from '@nearblue/assets';
import { formatByBand } from '@nearblue/evaluation';
import { findSensor, SENSORS } from '@nearblue/sensors';
import { fitBaselines } from './fit-baselines';
import { fitShapes } from './fit-shapes';
import { rebuildModel } from './rebuild';

const save = (file: string, value: object) =>
  writeFile(assetPath(file), `${JSON.stringify(value)}\n`);

const args = process.argv.slice(2);
if (args[0] === 'shapes') {
  await save('libs/core/synthesis/src/aph-shapes.json', await fitShapes());
} else if (args[0] === 'baselines') {
  await save('libs/products/uv-reflectance/src/baselines.json', await fitBaselines());
} else {
  const variant = args[0] === 'paper' || args[0] === 'simulated' ? args[0] : 'standard';
  const names = variant === 'standard' ? args : args.slice(1);
  for (const sensor of names.length > 0 ? names.map(findSensor) : SENSORS) {
    const { id, metrics } = await rebuildModel(sensor, variant);
    for (const [set, { n, mardPercent, coveragePercent }] of Object.entries(metrics))
      console.log(
        `${sensor.id} ${id}  ${set}, N = ${n}: MARD ${formatByBand(mardPercent)} %, covered ${formatByBand(coveragePercent, 0)} %`,
      );
  }
}
