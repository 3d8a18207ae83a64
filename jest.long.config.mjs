import config from './jest.config.mjs';
import { LONG_SUITES } from './tools/testing/long-suites.mjs';

export default { ...config, testMatch: LONG_SUITES.map((suite) => `**/${suite}`) };
