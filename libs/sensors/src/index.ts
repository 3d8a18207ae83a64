export * from './bands';
export * from './sensors';
export * from './best-fit';
export * from './instruments';
export * from './spectrometers';
export * from './suites';
