import { spawnSync } from 'node:child_process';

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

/** The settings that npm and pip list as changed from their defaults, by a file or the environment. */
export function readPackageSettings(env: NodeJS.ProcessEnv): string {
  const pip = PYTHONS.reduce<string | undefined>(
    (found, python) => found ?? outputOf(python, ['-m', 'pip', 'config', 'list'], env),
    undefined,
  );
  return [outputOf('npm', ['config', 'list'], env), pip].join('\n');
}

/**
 * Whether packages come through a mirror, in which case other hosts are probably closed. A mirror
 * shows as an address, or, where it stands in for the usual one, as a certificate of its own.
 */
export function usesMirror(settings: string): boolean {
  const npm = /^(registry|cafile) = /m;
  const pip = /^[\w:]+\.(index-url|extra-index-url|find-links|no-index|cert)=/m;
  return npm.test(settings) || pip.test(settings);
}
