export { currentDamage } from './check';
export { planRepair, recordsToRepair } from './repair';
export { concludeVerification, verificationTasks, type Conclusion } from './tasks';
export { firstOfEach, verifyStore } from './verify';
