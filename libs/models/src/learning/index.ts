export * from './features';
export * from './learner';
export * from './settings';
export * from './truth';
export * from './scaling';
export * from './uncertainty';
