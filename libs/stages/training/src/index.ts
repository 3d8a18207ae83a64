export * from './uv-model';
