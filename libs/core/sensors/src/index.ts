export * from './bands';
export * from './sensors';
