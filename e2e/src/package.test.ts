import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchFolders } from '@nearblue/testing';
import { ENV } from './cli';
import { expectLibrary } from './outside-program';

const scratch = scratchFolders();
const env = {
  ...Object.fromEntries(Object.entries(ENV).filter(([name]) => !/^(npm_|INIT_CWD)/.test(name))),
  ONNXRUNTIME_NODE_INSTALL: 'skip',
};
const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--no-audit', '--no-fund'], { cwd, env, stdio: 'pipe' });

async function expectConsole(cwd) {
  const up = spawn(join(cwd, 'node_modules/.bin/nearblue'), ['up', '--port=0'], { cwd, env });
  const closed = once(up, 'close');
  try {
    let url;
    for await (const line of createInterface(up.stderr))
      if ((url = /listening at (\S+)/.exec(line)?.[1])) break;
    up.stderr.resume();
    const [script] = /\/assets\/[\w-]+\.js/.exec(await (await fetch(url)).text());
    expect((await fetch(url + script)).status).toBe(200);
    expect((await (await fetch(`${url}/api/maps`)).json()).places).toHaveLength(8);
  } finally {
    up.kill();
    await closed;
  }
}

async function installAndRun(specifier, prepare = () => undefined) {
  const cwd = scratch();
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  npm(cwd, 'install', specifier);
  prepare(cwd);
  const { status, stdout, stderr } = spawnSync(
    join(cwd, 'node_modules/.bin/nearblue'),
    ['demo', '--resolution', '1deg', '--json'],
    { cwd, env, encoding: 'utf8' },
  );
  expect({ status, stderr }).toMatchObject({ status: 0 });
  const { products } = JSON.parse(stdout);
  expect(
    products.map(({ path, cells }) => existsSync(join(path, 'zarr.json')) && cells > 20_000),
  ).toEqual(Array(8).fill(true));
  expect(products[0].path.startsWith(join(cwd, 'nearblue-store'))).toBe(true);
  const train = ['train', 'uv-reflectance', '--sensor=seawifs', '--spectra=2000', '--epochs=1'];
  const trained = execFileSync(join(cwd, 'node_modules/.bin/nearblue'), train, {
    cwd,
    env,
    stdio: 'pipe',
  });
  expect(String(trained)).toContain('It is registered');
  await expectConsole(cwd);
  if (specifier.endsWith('.tgz')) expectLibrary(cwd, env);
  return stderr;
}

test('the packed tarball runs the demo and trains, on TensorFlow.js where ONNX Runtime is absent', async () => {
  const packed = scratch();
  npm(ROOT, 'pack', '--pack-destination', packed);
  const withoutOnnx = (cwd) =>
    rmSync(join(cwd, 'node_modules/onnxruntime-node'), { recursive: true });
  expect(await installAndRun(join(packed, readdirSync(packed)[0]), withoutOnnx)).toContain(
    'run on TensorFlow.js',
  );
});

test('an install of the last commit from a git URL runs the demo and trains', async () => {
  expect(await installAndRun(`git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`)).not.toContain(
    'TensorFlow.js',
  );
});
