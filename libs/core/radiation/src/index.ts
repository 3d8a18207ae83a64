export * from './sky';
