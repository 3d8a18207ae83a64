export * from './compare';
export * from './export';
export {
  describe as describeProduct,
  openPeriods,
  openProduct,
  openPublished,
  type Opened,
} from './products';
export * from './series';
export { sensitivityFrame, sensitivityOf } from './sensitivity';
export * from './sensitivity-report';
