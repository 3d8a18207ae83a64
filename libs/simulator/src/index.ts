import { simulateDay } from './archive';
import { simulateAtmosphere } from './atmosphere';
import { simulateCruise } from './cruise';
import { simulateOrbit } from './orbits/archive';
import { simulateStandard, simulateStations } from './orbits/standard';

export { archiveFolder } from './archive';
export { atmosphereFolder } from './atmosphere';
export * from './atmosphere-layout';
export { cruiseFolder, cruiseKey } from './cruise';
export * from './decades';
export * from './netcdf-writer';
export * from './obpg-layout';
export { orbitsFolder } from './orbits/archive';
export { standardFolder, stationsKey } from './orbits/standard';
export { orbitsOn } from './orbits/track';
export * from './tiny-swaths';

export const simulatorTasks = {
  simulateDay,
  simulateCruise,
  simulateAtmosphere,
  simulateOrbit,
  simulateStandard,
  simulateStations,
};
export { writeClearSky } from './clear-sky';
