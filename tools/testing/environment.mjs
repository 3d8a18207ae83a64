import { TestEnvironment } from 'jest-environment-node';

const SHARED = /** @type {const} */ ([
  'ArrayBuffer',
  'Int8Array',
  'Uint8Array',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'Float32Array',
  'Float64Array',
]);

/** Native modules test typed arrays with `instanceof`, so the sandbox must use Node's own. */
export default class extends TestEnvironment {
  /** @override */
  async setup() {
    await super.setup();
    Object.assign(this.global, Object.fromEntries(SHARED.map((name) => [name, globalThis[name]])));
  }
}
