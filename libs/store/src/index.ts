export * from './check';
export * from './cleaning';
export { exclusively, INCOMING } from './files';
export { keyOf, tagOf } from './keys';
export { memoryStore } from './memory';
export * from './open';
export * from './pointer';
export * from './records';
export type { Sized, Store } from './store';
