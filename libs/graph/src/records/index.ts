export { settingsOfRecord, withSettings } from './settings';
export { previewRecord } from './preview';
export { surveyRecords, type RecordStatus } from './status';
export { recordPixelTasks, recordStoreTasks } from './building';
export { recordPlanTasks, type RecordWork } from './planning';
export { noteRecordFailure } from './failures';
