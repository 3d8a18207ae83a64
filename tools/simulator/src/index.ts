import { simulateDay } from './archive';
import { simulateAtmosphere } from './atmosphere';
import { simulateCruise } from './cruise';

export { archiveFolder } from './archive';
export { atmosphereFolder, type SimulatedAtmosphere } from './atmosphere';
export * from './atmosphere-layout';
export { cruiseFolder, cruiseKey } from './cruise';
export * from './netcdf-writer';
export * from './obpg-layout';

export const simulatorTasks = { simulateDay, simulateCruise, simulateAtmosphere };
