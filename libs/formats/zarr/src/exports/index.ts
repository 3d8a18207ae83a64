export { checkDestination, writeExport, type Destination } from './destination';
export { formatOf } from './formats';
