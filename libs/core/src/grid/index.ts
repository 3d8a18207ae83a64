export * from './map-grid';
export * from './nearest';
export * from './regrid';
export * from './sinusoidal';
export * from './tiles';
export * from './overlap';
