export * from './damage';
export * from './s3';
export * from './suite';
