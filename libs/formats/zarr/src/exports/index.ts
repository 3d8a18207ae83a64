export { checkDestination, writeExport, type Destination } from './destination';
export { formatOf } from './formats';
export type { Contents } from './format';
export { netcdfLayout, netcdfAttributes } from './netcdf-attributes';
