// Times `uv-irradiance` from a simulated atmosphere.
import { join } from 'node:path';
import { dayOf } from '@nearblue/core/periods';
import { atmosphereFolder, simulatorTasks } from '@nearblue/simulator';
import { createStore } from '@nearblue/store';
import { timeCommand } from './command';

export async function benchLight(scratch: string): Promise<void> {
  const store = await createStore(join(scratch, 'air'));
  const first = dayOf(2012, 10, 1);
  await simulatorTasks.simulateAtmosphere(store, { span: 'month', day: first });
  for (let day = first; day <= dayOf(2012, 10, 31); day++)
    await simulatorTasks.simulateAtmosphere(store, { span: 'day', day });
  for (const period of ['2012-10-01', '2012-10'])
    timeCommand(`uv-irradiance for ${period}, from a simulated atmosphere`, [
      'reprocess',
      '--products=uv-irradiance',
      `--period=${period}`,
      `--atmosphere=${store.locate(atmosphereFolder)}`,
      `--store=${join(scratch, period)}`,
    ]);
}
