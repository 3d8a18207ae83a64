export * from './check';
export * from './cube';
export * from './inputs';
export * from './offsets';
export * from './publish';
export * from './reading';
export * from './spec';
