export * from './bands';
export type * from './sensor';
export * from './sensors';
export * from './best-fit';
export * from './instruments';
export * from './spectrometers';
export * from './suites';
