import { synthesiseSpectra } from './data';
import { registerModel, validateModel } from './finish';
import { prepareRadiances } from './radiances/examples';
import { registerRadianceModel } from './radiances/finish';

export { findDevice, fitModel, fitRadiances, type Watching } from './child';
export { engineDifference, HOLD_OUT } from './finish';
export { chainAsOnnx } from './onnx-chain';
export { storeOwnShapes } from './own-shapes';
export type { RadianceData } from './radiances/examples';
export type { Fitted } from './resumable';
export { coverageFactor } from './uncertainty';

export const trainingTasks = {
  synthesiseSpectra,
  validateModel,
  registerModel,
  prepareRadiances,
  registerRadianceModel,
};
