export { findGarbage, removeGarbage, type Garbage } from './garbage';
export { otherServers, signerFor, type Server } from './servers';
export { KEY } from './needed';
