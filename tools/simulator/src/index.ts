import { simulateDay } from './archive';

export { archiveFolder } from './archive';
export * from './netcdf-writer';
export * from './obpg-layout';

export const simulatorTasks = { simulateDay };
