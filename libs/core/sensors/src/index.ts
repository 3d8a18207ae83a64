export * from './bands';
export * from './sensors';
export * from './best-fit';
