import { synthesiseSpectra } from './data';
import { registerModel, validateModel } from './finish';

export { findDevice, fitModel, type Watching } from './child';
export { engineDifference, HOLD_OUT } from './finish';
export { storeOwnShapes } from './own-shapes';
export type { Fitted } from './run';

export const trainingTasks = { synthesiseSpectra, validateModel, registerModel };
