export * from './names';
export * from './read';
export { OrbitFileError } from './dataset';
export * from './stored';
