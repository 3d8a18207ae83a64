// What the console's routes call.
export { assetPath, VERSION } from '@nearblue/core/assets';
export { InputError, messageOf } from '@nearblue/core/errors';
export type { Refusal, Session } from '@nearblue/jobs/api';
export { NO_MODEL } from '@nearblue/models';
export { ALL_MODEL_NAMES } from '@nearblue/products';
export { INSTRUMENT_IDS } from '@nearblue/sensors';
export { storeOf } from '../options/values';
export type { Backend } from './backend';
export * from './errors';
export { formService } from './forms';
export { mapService } from './maps';
export { modelService } from './models';
export { overviewService } from './overview';
export { gauges } from './readings';
export { confirmRerun, previewRerun } from './rerun-previews';
export { runService } from './runs';
export { scheduleService } from './schedules';
export { up } from './up';
