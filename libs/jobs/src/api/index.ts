// What the console and its server say to each other. It holds types alone, and imports nothing of Node's.
export type * from './forms';
export type * from './maps';
export type * from './models';
export type * from './overview';
export type * from './records';
export type * from './runs';
export type * from './session';
