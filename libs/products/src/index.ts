export * from './catalogue';
export * from './compute';
export * from './dependencies';
export * from './defaults';
