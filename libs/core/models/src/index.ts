export * from './basis';
export * from './card';
export * from './engines';
export * from './files';
export * from './load';
export * from './native';
export * from './registry';
export * from './tensorflow';
