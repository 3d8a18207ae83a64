import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { assetPath, referencePath } from '@nearblue/assets';
import { availableEngine, FILE_NAMES, loadNetwork, shippedModelFolder } from '@nearblue/models';
import { findSensor, SENSORS, type Sensor } from '@nearblue/sensors';
import { scoreUvModel, syntheticSplit, trainUvModel, uvPreset } from '@nearblue/training';
import { fitShapes } from './fit-shapes';
import { loisel, screenedSoPace } from './reference-data';

async function rebuildModel(sensor: Sensor): Promise<void> {
  const preset = uvPreset(sensor);
  const { card, files } = await trainUvModel(sensor, preset, (epoch, loss) => {
    console.error(`${sensor.id}: epoch ${epoch}/${preset.epochs}, loss ${loss.toFixed(5)}`);
  });
  const model = { card, run: await loadNetwork(files, await availableEngine()) };
  card.metrics['synthetic hold-out (simulated)'] = await scoreUvModel(
    model,
    syntheticSplit(sensor, preset).heldOut,
  );
  if (existsSync(referencePath('.'))) {
    card.metrics['SO-PACE (measured)'] = await scoreUvModel(model, screenedSoPace(sensor.bandsNm));
    card.metrics['Loisel 2023 (simulated)'] = await scoreUvModel(model, loisel(sensor.bandsNm));
  } else {
    console.error(
      `No reference data at ${referencePath('.')}, so the card holds only the hold-out score.`,
    );
  }

  const folder = shippedModelFolder(card.name, sensor.id);
  await mkdir(folder, { recursive: true });
  for (const form of ['onnx', 'tfjsModel', 'tfjsWeights'] as const) {
    await writeFile(join(folder, FILE_NAMES[form]), files[form]);
  }
  await writeFile(join(folder, FILE_NAMES.card), `${JSON.stringify(card, null, 2)}\n`);
  for (const [set, { n, mardPercent }] of Object.entries(card.metrics)) {
    console.log(`${sensor.id} ${card.id}  ${set}, N = ${n}: MARD ${mardPercent.join(' / ')} %`);
  }
}

const args = process.argv.slice(2);
if (args[0] === 'shapes') {
  await writeFile(
    assetPath('libs/stages/synthesis/src/aph-shapes.json'),
    `${JSON.stringify(fitShapes())}\n`,
  );
} else {
  for (const sensor of args.length > 0 ? args.map(findSensor) : SENSORS) await rebuildModel(sensor);
}
