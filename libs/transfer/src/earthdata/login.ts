// Each worker reads the login from its own environment, so no secret passes through Temporal.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { codeOf, InputError, messageOf } from '@nearblue/core/errors';
import { readSettingsText } from '@nearblue/core/text';
import { netrcEntry } from './netrc';
import type { EarthdataSettings } from './settings';

/** `from` says where it was found, for messages. */
export type Login =
  | { kind: 'token' | 'appKey'; from: string; secret: string }
  | { kind: 'password'; from: string; secret: string; username: string }
  | { kind: 'none' };

/** It opens the stand-in and nothing else. */
export const DEMO_LOGIN = {
  kind: 'password',
  from: 'the demo',
  username: 'demo',
  secret: 'simulated-data-only',
} as const satisfies Login;

function fromNetrc(host: string, env: NodeJS.ProcessEnv): Login {
  const path =
    env.NETRC ||
    ['.netrc', '_netrc'].map((name) => join(env.HOME ?? homedir(), name)).find(existsSync);
  if (!path) return { kind: 'none' };
  let text: string;
  try {
    text = readSettingsText(path);
  } catch (error) {
    throw new InputError(
      `${path} cannot be read (${codeOf(error) ?? messageOf(error)}). Correct it, or set EARTHDATA_TOKEN.`,
    );
  }
  const entry = netrcEntry(text, host);
  if (!entry) return { kind: 'none' };
  const { username, password } = entry;
  if (!username || !password)
    throw new InputError(
      `${path}: the entry for ${host} is incomplete. Write "machine ${host} login NAME password PASSWORD".`,
    );
  if (`${username}${password}`.includes('\ufffd'))
    throw new InputError(`${path} is not saved as UTF-8 or UTF-16. Save it again.`);
  return { kind: 'password', from: path, username, secret: password };
}

function pastedKey(kind: 'token' | 'appKey', from: string, text: string): Login {
  const secret = text
    .trim()
    .replace(/^(["'])(.*)\1$/, '$2')
    .replace(/^Bearer\s+/i, '');
  if (/^[!-~]+$/.test(secret)) return { kind, from, secret };
  throw new InputError(`${from} has spaces or line breaks in it. Paste it again as one line.`);
}

/** The first of: a token, a user name and password, an OBPG app key, and `.netrc`. */
export function readLogin(settings: EarthdataSettings, env = process.env): Login {
  if (settings.demo) return DEMO_LOGIN;
  const {
    EARTHDATA_TOKEN: token,
    EARTHDATA_USERNAME: username,
    EARTHDATA_PASSWORD: password,
    OBPG_APP_KEY: appKey,
  } = env;
  if (token?.trim()) return pastedKey('token', 'EARTHDATA_TOKEN', token);
  if (username && password) {
    // A file of variables with Windows line ends leaves a carriage return on each.
    return {
      kind: 'password',
      from: 'EARTHDATA_USERNAME and EARTHDATA_PASSWORD',
      username: username.trim(),
      secret: password.replace(/[\r\n]+$/, ''),
    };
  }
  if (appKey?.trim() && !settings.directS3) return pastedKey('appKey', 'OBPG_APP_KEY', appKey);
  const login = fromNetrc(new URL(settings.login).hostname, env);
  if (login.kind === 'none' && (username || password))
    throw new InputError(
      `EARTHDATA_${username ? 'PASSWORD' : 'USERNAME'} is not set. Set both EARTHDATA_USERNAME and EARTHDATA_PASSWORD.`,
    );
  return login;
}

/** When a token ends, if it is a JSON Web Token that says so. */
export function expiryOf(login: Login): Date | undefined {
  if (login.kind !== 'token') return undefined;
  try {
    const { exp } = JSON.parse(Buffer.from(login.secret.split('.')[1], 'base64url').toString()) as {
      exp?: unknown;
    };
    return typeof exp === 'number' && exp < 1e11 ? new Date(1000 * exp) : undefined;
  } catch {
    return undefined;
  }
}

export const basicOf = ({ username, secret }: { username: string; secret: string }) =>
  Buffer.from(`${username}:${secret}`).toString('base64');

/** Whether a text holds the secret in any form in which it is sent, however often URL-encoded. */
export function holdsSecret(text: string, login: Login): boolean {
  if (login.kind === 'none') return false;
  const forms = [login.secret, ...(login.kind === 'password' ? [basicOf(login)] : [])];
  const once = forms.map(encodeURIComponent);
  return [...forms, ...once, ...once.map(encodeURIComponent)].some((form) => text.includes(form));
}

/** For files that are not OBPG's. `flag` names their source. */
export function refuseAppKey(settings: EarthdataSettings, files: string, flag: string): void {
  if (readLogin(settings).kind === 'appKey')
    throw new InputError(
      `OBPG_APP_KEY does not open the archives that hold ${files}. Set EARTHDATA_TOKEN in its place, or give ${flag} a folder.`,
    );
}
