import { readFile, writeFile } from 'node:fs/promises';
import { assetPath } from '@nearblue/core/assets';
import { MODEL_NAMES } from '@nearblue/products';
import { formatByBand } from '@nearblue/validation/evaluation';
import { TABLE_FOLDER } from '@nearblue/science/radiation';
import { findSensor, SENSORS } from '@nearblue/sensors';
import { printAttenuationScores } from './attenuation-scores';
import { buildIrradianceTable, writeIrradianceTable } from './build-irradiance';
import { printCdomScores } from './cdom-scores';
import { PAGES, withTables } from './doc-tables';
import { deriveDroplets } from './droplet-asymmetry';
import { fitBaselines } from './fit-baselines';
import { fitBroadband } from './fit-broadband';
import { fitShapes } from './fit-shapes';
import { integrateCase1 } from './integrate-case1';
import { printIrradianceScores } from './irradiance-scores';
import { packEtopo5 } from './pack-bathymetry';
import { compareRecipes, rebuildModel } from './rebuild';

const save = (file: string, value: object) =>
  writeFile(assetPath(file), `${JSON.stringify(value)}\n`);

const args = process.argv.slice(2);
if (args[0] === 'shapes') {
  await save('libs/science/src/synthesis/aph-shapes.json', await fitShapes());
} else if (args[0] === 'baselines') {
  await save('libs/products/src/uv-reflectance/baselines.json', await fitBaselines());
} else if (args[0] === 'albedo') {
  await save('libs/products/src/albedo/broadband.json', fitBroadband());
  await save('libs/products/src/albedo/case1-integrals.json', integrateCase1());
} else if (args[0] === 'bathymetry') {
  await packEtopo5(args.at(1));
} else if (args[0] === 'docs') {
  for (const page of PAGES)
    await writeFile(assetPath(page), withTables(await readFile(assetPath(page), 'utf8')));
} else if (args[0] === 'droplets') {
  await save('libs/science/src/radiation/atmosphere/droplets.json', deriveDroplets());
} else if (args[0] === 'irradiance') {
  const table = buildIrradianceTable();
  await writeIrradianceTable(assetPath(TABLE_FOLDER), table);
  console.log(`${TABLE_FOLDER} ${table.card.id}`);
} else if (args[0] === 'attenuation-scores') {
  await printAttenuationScores(args.at(1));
} else if (args[0] === 'irradiance-scores') {
  await printIrradianceScores();
} else if (args[0] === 'recipes') {
  await compareRecipes(args[1], args.slice(2));
} else if (args[0] === 'cdom-scores') {
  await printCdomScores(args.slice(1, 2), args.at(2));
} else {
  const variant = (['paper', 'simulated'] as const).find((one) => args.includes(one)) ?? 'standard';
  const name = MODEL_NAMES.find((one) => args.includes(one)) ?? MODEL_NAMES[0];
  const sensors = args.filter((arg) => arg !== variant && arg !== name);
  for (const sensor of sensors.length > 0 ? sensors.map(findSensor) : SENSORS) {
    const { id, metrics } = await rebuildModel({ name, sensor: sensor.id }, variant);
    for (const [set, { n, mardPercent, coveragePercent }] of Object.entries(metrics))
      console.log(
        `${sensor.id} ${id}  ${set}, N = ${n}: MARD ${formatByBand(mardPercent)} %, covered ${formatByBand(coveragePercent, 0)} %`,
      );
  }
}
