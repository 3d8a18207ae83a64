export * from './per-pixel';
export * from './scratch';
export * from './vectorised';
export * from './workspace';
