import vm from 'node:vm';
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

export default class extends TestEnvironment {
  /**
   * Jest puts the sandbox's globals behind a proxy, and pixel loops would spend most of their time
   * in finding `Math` there. This gives the sandbox an ordinary global object.
   * @param {ConstructorParameters<typeof TestEnvironment>} args
   */
  constructor(...args) {
    const { createContext } = vm;
    vm.createContext = () => createContext(vm.constants.DONT_CONTEXTIFY);
    try {
      super(...args);
    } finally {
      vm.createContext = createContext;
    }
  }

  /**
   * Native modules test typed arrays with `instanceof`, so the sandbox must use Node's own.
   * @override
   */
  async setup() {
    await super.setup();
    Object.assign(this.global, Object.fromEntries(SHARED.map((name) => [name, globalThis[name]])));
  }
}
