export { checkDestination, writeExport, type Destination } from './destination';
export type { Contents } from './format';
export { formatOf } from './formats';
