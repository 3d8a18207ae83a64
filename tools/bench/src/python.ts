// The peers' own environment. It holds TensorFlow, which the tests' environment has no use for.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assetPath, cachePath } from '@nearblue/core/assets';

/** A file of `tools/bench/python`. */
export const pythonFile = (name: string) => assetPath('tools/bench/python', name);

/** The interpreter that NEARBLUE_BENCH_PYTHON names, or else one made on first use in the cache. */
export function peersPython(): string {
  if (process.env.NEARBLUE_BENCH_PYTHON) return process.env.NEARBLUE_BENCH_PYTHON;
  const folder = join(cachePath(), 'bench-python');
  const [python, stamp] = [join(folder, 'bin/python'), join(folder, 'installed.txt')];
  const requirements = pythonFile('requirements.txt');
  const pinned = readFileSync(requirements, 'utf8');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === pinned) return python;

  console.error(`Installing the peers' Python packages into ${folder} (about 2 GB)`);
  execFileSync('python3', ['-m', 'venv', '--clear', folder], { stdio: 'inherit' });
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], {
    stdio: 'inherit',
  });
  writeFileSync(stamp, pinned);
  return python;
}
