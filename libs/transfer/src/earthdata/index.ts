export * from './checks';
export * from './cmr';
export {
  ancillaryCollections,
  collectionsOf,
  collectionsUnder,
  type Collection,
} from './collections';
export { DEMO_LOGIN, refuseAppKey } from './login';
export { whyAbsent, whyNoHits } from './no-hits';
export * from './route';
export * from './settings';
export { newestOfEach, type Listing } from './umm';
