import { createRequire } from 'node:module';
import { join } from 'node:path';
import { LONG_SUITES } from './long-suites.mjs';

/** @type {typeof import('@jest/test-sequencer')} */
const { default: Sequencer } = createRequire(import.meta.url)('@jest/test-sequencer');

/** @param {import('@jest/test-result').Test} test */
function turnOf({ path, context: { config } }) {
  const place = LONG_SUITES.findIndex((suite) => join(config.rootDir, suite) === path);
  if (place >= 0) return place;
  return LONG_SUITES.length + (path.startsWith(join(config.rootDir, 'e2e')) ? 0 : 1);
}

/** Starts the longest suites first, so that short ones are left to keep both workers busy to the end. */
export default class extends Sequencer {
  /**
   * @override
   * @param {import('@jest/test-result').Test[]} tests
   */
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.sort((a, b) => turnOf(a) - turnOf(b));
  }
}
