export * from './explain';
export * from './explain-page';
export * from './gate';
export * from './measured';
export * from './score';
export * from './split';
export * from './truth';
