// Builds tfjs-node-gpu against a TensorFlow wheel. Its own installer downloads a library from 2022 that needs CUDA 11.2.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { messageOf } from '@nearblue/core/errors';
import {
  NATIVE_PACKAGE,
  NATIVE_VERSIONS,
  nativeFolder,
  WHEELS,
  type NativeBuild,
} from '@nearblue/models';

const NODE_HEADERS = 'node-api-headers';
const PACKAGES = { [NATIVE_PACKAGE]: NATIVE_VERSIONS.tfjs, [NODE_HEADERS]: '1.9.0' };

/** Only the wheel's two libraries are used, but CUDA comes as its dependencies. There is no tensorflow-cpu for ARM. */
const REQUIREMENTS: Record<NativeBuild, string[]> = {
  gpu: [`tensorflow[and-cuda]==${NATIVE_VERSIONS.tensorflow}`],
  cpu: [
    '--no-deps',
    `tensorflow${process.arch === 'x64' ? '-cpu' : ''}==${NATIVE_VERSIONS.tensorflow}`,
  ],
};
const SIZES: Record<NativeBuild, string> = { gpu: '7 GB', cpu: '1.7 GB' };

const compiler = () => process.env.CXX || 'g++';

/** Its output goes to stderr, so that stdout stays free for `--json`. */
async function run(
  command: string,
  args: string[],
  cwd: string,
  signal?: AbortSignal,
  quiet = false,
) {
  const output = quiet ? 'ignore' : 2;
  const child = spawn(command, args, { cwd, signal, stdio: ['ignore', output, output] });
  const [code] = (await once(child, 'close')) as [number | null];
  if (code !== 0) throw new Error(`${command} failed, for the reason above`);
}

async function requireTools(cwd: string): Promise<void> {
  const tools = [
    [compiler(), ['--version'], 'a C++ compiler (g++, or the one that CXX names)'],
    ['python3', ['-m', 'pip', '--version'], 'Python 3.10 or later with pip'],
    ['npm', ['--version'], 'npm'],
  ] as const;
  for (const [command, args, what] of tools) {
    await run(command, [...args], cwd, undefined, true).catch(() => {
      throw new Error(`it needs ${what}. Install that, and run this again`);
    });
  }
}

function compile(folder: string, signal: AbortSignal): Promise<void> {
  const root = join(folder, 'node_modules', NATIVE_PACKAGE);
  const [tensorflow, binding] = [join(folder, WHEELS, 'tensorflow'), join(root, 'lib/napi-v8')];
  const args = [
    ...['-std=c++17', '-O2', '-shared', '-fPIC', '-DNODE_GYP_MODULE_NAME=tfjs_binding'],
    ...[join(folder, 'node_modules', NODE_HEADERS), tensorflow].map((home) => `-I${home}/include`),
    ...['binding/tfjs_backend.cc', 'binding/tfjs_binding.cc'],
    ...['-o', join(binding, 'tfjs_binding.node'), `-L${tensorflow}`],
    ...['-l:libtensorflow_cc.so.2', '-l:libtensorflow_framework.so.2'],
    // Relative, so that the folder can move.
    `-Wl,-rpath,$ORIGIN/${relative(binding, tensorflow)}`,
  ];
  return mkdir(binding, { recursive: true }).then(() => run(compiler(), args, root, signal));
}

/** Installs a build in the cache unless it is there, and gives its folder. It appears whole or not at all. */
export async function installTensorFlow(
  build: NativeBuild,
  say: (message: string) => void,
  signal: AbortSignal,
): Promise<string> {
  const folder = nativeFolder(build);
  if (existsSync(folder)) return folder;
  let scratch: string | undefined;
  try {
    if (process.platform !== 'linux')
      throw new Error(
        'it is built on Linux only. Elsewhere, training runs on WebAssembly with no set-up',
      );
    await mkdir(dirname(folder), { recursive: true });
    await requireTools(dirname(folder));
    say(`installing ${NATIVE_PACKAGE} and TensorFlow (about ${SIZES[build]}) into ${folder}`);
    scratch = await mkdtemp(`${folder}.`);
    await writeFile(
      join(scratch, 'package.json'),
      JSON.stringify({ private: true, dependencies: PACKAGES }),
    );
    const quietly = [
      '--ignore-scripts',
      '--no-audit',
      '--no-fund',
      '--no-dry-run',
      '--loglevel=error',
    ];
    await run('npm', ['install', '--prefix', scratch, ...quietly], scratch, signal);
    const pip = [
      '-m',
      'pip',
      'install',
      '--quiet',
      '--no-input',
      '--no-compile',
      '--only-binary=:all:',
    ];
    await run('python3', [...pip, '--target', WHEELS, ...REQUIREMENTS[build]], scratch, signal);
    say('compiling its binding');
    await compile(scratch, signal);
    await rename(scratch, folder);
    return folder;
  } catch (error) {
    // Another process may have finished the same install first.
    if (existsSync(folder)) return folder;
    throw new Error(`${NATIVE_PACKAGE} was not installed: ${messageOf(error)}.`, { cause: error });
  } finally {
    if (scratch) await rm(scratch, { recursive: true, force: true });
  }
}
