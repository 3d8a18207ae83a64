export * from './columns';
export * from './file';
