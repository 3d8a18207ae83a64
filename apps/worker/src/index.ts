export * from './pool';
export * from './workers';
