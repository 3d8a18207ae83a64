export * from './card';
export * from './engines';
export * from './shipped';
export * from './tensorflow';
