import { spawnSync } from 'node:child_process';

export interface PackageSettings {
  npm: Partial<Record<string, string>>;
  /** The lines of `pip config list`, which include pip's environment variables. */
  pip: string;
}

export const PYTHONS = ['python3', 'python'];

/** What a command prints, if it is there and succeeds. */
export function outputOf(command: string, args: string[], env = process.env): string | undefined {
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, stdout } = spawnSync(command, args, {
    encoding: 'utf8',
    env,
    shell,
    timeout: 30_000,
  });
  return status === 0 ? stdout : undefined;
}

export function readPackageSettings(env: NodeJS.ProcessEnv): PackageSettings {
  const npm = outputOf('npm', ['config', 'get', 'registry', 'cafile'], env) ?? '';
  const pip = PYTHONS.reduce<string | undefined>(
    (found, python) => found ?? outputOf(python, ['-m', 'pip', 'config', 'list'], env),
    undefined,
  );
  const entries = npm.split(/\r?\n/).map((line) => line.split(/=(.*)/) as [string, string]);
  return { npm: Object.fromEntries(entries), pip: pip ?? '' };
}

/**
 * Whether packages come through a mirror, in which case other hosts are probably closed. A mirror
 * shows as another address, or, where it stands in for the usual one, as a certificate of its own.
 */
export function usesMirror({ npm, pip }: PackageSettings): boolean {
  const hostOf = (address: string) => (URL.canParse(address) ? new URL(address).hostname : address);
  const publicHost = (address: string) => /(^|\.)(npmjs|pypi)\.org$/.test(hostOf(address));
  if ((npm.registry && !publicHost(npm.registry)) || (npm.cafile && npm.cafile !== 'null'))
    return true;
  return [...pip.matchAll(/\.(index-url|extra-index-url|find-links|no-index|cert)='(.*)'/g)].some(
    ([, name, value]) => !(name.endsWith('index-url') && publicHost(value)),
  );
}
