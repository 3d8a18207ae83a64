export * from './catalogue';
export * from './compute';
export * from './dependencies';
export * from './defaults';
export { KD_BANDS_NM, optionalBandsNm } from './attenuation/bands';
export * from './limits';
export { UV_BANDS_NM } from './uv-reflectance';
