export * from './compare';
export { openProduct, publishedIn, type Opened } from './products';
export * from './series';
