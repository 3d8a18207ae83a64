export * from './days';
export * from './parse';
