// What the server needs of any long-running process.
export { codeOf, InputError, messageOf } from '@nearblue/core/errors';
export type { Options } from './caller';
export { isAnswering } from './temporal/cluster';
export { LOOPBACK, worker, type Listener, type State } from './temporal/services';
