export * from './merge';
export * from './offsets';
