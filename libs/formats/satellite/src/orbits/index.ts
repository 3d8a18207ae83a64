export * from './names';
export * from './read';
export { OrbitFileError } from './source';
export * from './stored';
