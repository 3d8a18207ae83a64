// Where "nearblue setup --tensorflow" puts the native backend.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { cachePath } from '@nearblue/core/assets';

export const NATIVE_PACKAGE = '@tensorflow/tfjs-node-gpu';
export const NATIVE_VERSIONS = { tfjs: '4.22.0', tensorflow: '2.22.0' };
/** In order of preference. */
export const NATIVE_BUILDS = ['gpu', 'cpu'] as const;
export type NativeBuild = (typeof NATIVE_BUILDS)[number];
/** The folder, inside a build's, that holds the Python wheels. */
export const WHEELS = 'wheels';

export function nativeFolder(build: NativeBuild): string {
  const { tfjs, tensorflow } = NATIVE_VERSIONS;
  return join(cachePath(), `tfjs-${tfjs}-tensorflow-${tensorflow}-${build}`);
}

export const installedNative = () => NATIVE_BUILDS.map(nativeFolder).find(existsSync);
