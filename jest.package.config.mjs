// Installing the package takes minutes and the npm registry, so it has a command of its own.
import config from './jest.config.mjs';

export default {
  ...config,
  testMatch: ['**/package.test.ts'],
  testPathIgnorePatterns: [],
  testTimeout: 900_000,
};
