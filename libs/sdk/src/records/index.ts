export { extract } from './extract';
export { specOf } from './spec';
