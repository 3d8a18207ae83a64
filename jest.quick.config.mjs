// What `npm test` runs when it is given no pattern.
import config from './jest.config.mjs';
import { LONG_SUITES } from './tools/testing/long-suites.mjs';

export default {
  ...config,
  testPathIgnorePatterns: LONG_SUITES,
};
