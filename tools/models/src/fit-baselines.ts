import { SENSORS } from '@nearblue/sensors';
import { fitBaseline, uvModel, type BASELINES } from '@nearblue/products/uv-reflectance';
import { LOISEL, readSet } from './reference-data';

export async function fitBaselines(): Promise<typeof BASELINES> {
  const sensors: typeof BASELINES.sensors = {};
  for (const sensor of SENSORS) {
    const { truth } = await readSet(LOISEL, uvModel.forSensor(sensor));
    sensors[sensor.id] = fitBaseline(truth, sensor.bandsNm);
  }
  const credit =
    'Fitted to the Hydrolight spectra of Loisel, Jorge, Reynolds and Stramski 2023. Rebuild with: npm run models -- baselines';
  return { credit, sensors };
}
