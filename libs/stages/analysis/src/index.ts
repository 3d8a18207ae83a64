export * from './compare';
export { openProduct, publishedIn, type Opened } from './products';
export * from './series';
export { sensitivityFrame, sensitivityOf } from './sensitivity';
export * from './sensitivity-report';
