// The package's exports. Their declarations are made by tools/setup/declarations.mjs.
export type { Progress } from './caller';
export * from './errors';
export * from './library';
export type * from './types';
