export * from './address';
export type { S3Object } from './bucket';
export * from './failures';

/** The AWS SDK takes a while to load, and most commands on a disk never need it. */
export const loadS3 = () => import('./bucket');
