import { execFileSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT, say, succeeds, whenChanged } from './shell.mjs';

/** Installs the locked packages. None needs its install script, and ONNX Runtime's would fetch CUDA. */
export async function installPackages() {
  // `npm install` ends by calling this through the prepare script.
  const justInstalled =
    ['install', 'ci'].includes(process.env.npm_command ?? '') &&
    existsSync(join(ROOT, 'node_modules/esbuild'));
  await whenChanged('node_modules/.nearblue-installed', ['package-lock.json'], () => {
    if (justInstalled) return;
    say('installing npm packages (about 1 GB)');
    const flags = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--no-dry-run'];
    if (!succeeds('npm', ['ci', ...flags])) {
      throw new Error(
        'npm could not install the packages. Fix the cause above and run this again.',
      );
    }
  });
}

/**
 * Installs the Python packages that check our output independently.
 * @returns {Promise<string | undefined>} the interpreter, unless Python is not to be had
 */
export async function installPython() {
  if (process.env.NEARBLUE_PYTHON) return process.env.NEARBLUE_PYTHON;
  const windows = process.platform === 'win32';
  const python = join(ROOT, '.venv', windows ? 'Scripts/python.exe' : 'bin/python');
  const requirements = 'tools/testing/requirements.txt';
  try {
    await whenChanged('.venv/nearblue-installed', [requirements], () => {
      say('installing xarray and NumPy into .venv, for the independent checks');
      rmSync(join(ROOT, '.venv'), { recursive: true, force: true });
      const installed =
        succeeds(windows ? 'python' : 'python3', ['-m', 'venv', '.venv']) &&
        succeeds(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements]);
      if (!installed) throw new Error('the checks need Python 3.11 or later, with venv and pip');
    });
    return python;
  } catch (error) {
    say(`no Python checks: ${error instanceof Error ? error.message : String(error)}`);
    return undefined;
  }
}

/** PyPI's rasterio has a GDAL that is too old for Zarr v3. */
const GIS_PACKAGES = ['libgdal-core=3.13', 'rasterio=1.5', 'odc-stac=0.5', 'rio-cogeo=7'];

/**
 * Installs GDAL and its readers from conda-forge, which judge the GeoTIFFs, the Zarr and the catalogue.
 * @returns {Promise<string | undefined>} their interpreter, unless there is no conda client
 */
export async function installGis() {
  if (process.env.NEARBLUE_GIS_PYTHON) return process.env.NEARBLUE_GIS_PYTHON;
  const prefix = join(ROOT, 'node_modules/.cache/gis');
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  const create = ['create', '--yes', '--quiet', '--prefix', prefix, ...channel, ...GIS_PACKAGES];
  try {
    await whenChanged('node_modules/.cache/gis/installed', ['tools/setup/install.mjs'], () => {
      say('installing GDAL from conda-forge, for the independent checks (about 700 MB)');
      rmSync(prefix, { recursive: true, force: true });
      if (!['micromamba', 'mamba', 'conda'].some((client) => succeeds(client, create)))
        throw new Error('that needs micromamba, mamba or conda');
    });
    return join(prefix, process.platform === 'win32' ? 'python.exe' : 'bin/python');
  } catch (error) {
    say(`no GDAL checks: ${error instanceof Error ? error.message : String(error)}`);
    return undefined;
  }
}

/** @returns {string} SeaweedFS's program, or nothing if it is not to be had. This needs the build. */
export const installSeaweedFs = () =>
  process.env.NEARBLUE_SEAWEEDFS ??
  execFileSync(process.execPath, [join(ROOT, 'dist/seaweedfs.js')], { encoding: 'utf8' }).trim();

/** @returns {string | undefined} the Chromium or Chrome that reports are tested in */
export function findBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.NEARBLUE_BROWSER || paths.find((path) => existsSync(path));
}
