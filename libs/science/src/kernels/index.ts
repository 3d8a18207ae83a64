export * from './scratch';
export * from './vectorised';
export * from './workspace';
