import { simulateDay } from './archive';
import { simulateCruise } from './cruise';

export { archiveFolder } from './archive';
export { cruiseFolder, cruiseKey } from './cruise';
export * from './netcdf-writer';
export * from './obpg-layout';

export const simulatorTasks = { simulateDay, simulateCruise };
