export * from './flags';
export * from './product';
