// The defaults and choices that both a schema and its operation need.
import { DEFAULT_PRODUCTS, REFLECTANCE } from '@nearblue/products';

export const CONFIG_FILE = 'nearblue.config.yaml';
export const MAP_PRODUCTS = [REFLECTANCE, ...DEFAULT_PRODUCTS].join();
export const TABLE_PRODUCTS = DEFAULT_PRODUCTS.join();
export const DEFAULT_MAX_FAILED = '20%';
export const DEFAULT_PORT = '8080';
export const RETRIEVAL_UNITS = ['period', 'day'] as const;

export const SCHEDULE_DEFAULTS = {
  cron: '0 6 * * *',
  span: 'month',
  overlap: 'skip',
  catchUp: '1d',
};

/** Temporal's policies, less those that would pile runs up or end one without cleaning up. */
export const OVERLAPS = {
  skip: 'SKIP',
  'buffer-one': 'BUFFER_ONE',
  'cancel-other': 'CANCEL_OTHER',
} as const;

/** Verifying reads the whole store, so it is done once a week. */
export const VERIFY_CRON = '0 3 * * SUN';
