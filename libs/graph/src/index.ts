export { planPeriod, type Planned } from './plan';
export type { Step, Work } from './work';
