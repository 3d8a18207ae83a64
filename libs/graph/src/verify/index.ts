export { currentDamage } from './check';
export { finishRepair, planRepair } from './repair';
export { firstOfEach, verifyStore, type Verification } from './verify';
