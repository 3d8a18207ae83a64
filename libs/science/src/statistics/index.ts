export * from './agreement';
export * from './bootstrap';
export * from './regression';
export * from './summary';
export * from './principal';
export * from './skill';
