import { createRequire } from 'node:module';
import { relative } from 'node:path';

/** @type {typeof import('@jest/test-sequencer')} */
const { default: Sequencer } = createRequire(import.meta.url)('@jest/test-sequencer');

/** @param {import('@jest/test-result').Test} test */
const isEndToEnd = ({ path, context }) => relative(context.config.rootDir, path).startsWith('e2e');

/** Starts the end-to-end suites first, so that short ones are left to keep both workers busy to the end. */
export default class extends Sequencer {
  /**
   * @override
   * @param {import('@jest/test-result').Test[]} tests
   */
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.sort((a, b) => Number(isEndToEnd(b)) - Number(isEndToEnd(a)));
  }
}
