// What an answer other than the file means, and what the user can do about it. No message quotes a
// server's text or an address's query, since either may hold a secret.
import { BadFileError, InputError } from '@nearblue/core/errors';
import { TransientError } from '../index';
import { holdsSecret, type Login } from './login';
import type { EarthdataSettings } from './settings';

/** The login itself was turned down, so no other file will fare better. */
export class LoginRefused extends InputError {}

export interface Account {
  settings: EarthdataSettings;
  login: Login;
}

/** `sign` is how the server showed it, such as "status 401". */
export function loginRefused({ settings, login }: Account, sign: string): LoginRefused {
  const check = 'Then check it with "nearblue doctor".';
  switch (login.kind) {
    case 'none':
      return new LoginRefused(
        `Downloads need an Earthdata login, and none is set (${sign}). Set EARTHDATA_TOKEN, or EARTHDATA_USERNAME and EARTHDATA_PASSWORD, ` +
          `or add ${new URL(settings.login).hostname} to ~/.netrc, where the worker runs. Accounts are free at ${settings.login}.`,
      );
    case 'password':
      return new LoginRefused(
        `Earthdata Login refused the user name or password in ${login.from} (${sign}). Correct it, or reset it at ${settings.login}. ${check}`,
      );
    case 'token':
      return new LoginRefused(
        `The token in ${login.from} has expired or is not valid (${sign}). Make a new one at ${settings.login}. ${check}`,
      );
    case 'appKey':
      return new LoginRefused(
        `OBPG refused the app key in ${login.from} (${sign}). Get a new one at ${settings.obpg}/appkey/. ${check}`,
      );
  }
}

export function licenceUnsigned({ settings, login }: Account, link = ''): InputError {
  const trusted =
    link.startsWith(`${settings.login}/`) &&
    /^[!-~]{1,300}$/.test(link) &&
    !holdsSecret(link, login);
  return new InputError(
    `Your Earthdata account has not accepted the licence for these files. Accept it at ${trusted ? link : settings.login}, then run again.`,
  );
}

export interface Unwanted {
  status: number;
  text: string;
  /** Where the request began, and where its redirects ended. */
  start: URL;
  end: URL;
  atLogin: boolean;
}

/** The error for a web page or an error status in place of data. */
export function refusalOf(
  account: Account,
  { status, text, start, end, atLogin }: Unwanted,
): Error {
  if (status === 403 && text.includes('resolution_url'))
    return licenceUnsigned(
      account,
      /resolution_url\W+(http[^"'\s<]+)/.exec(text)?.[1].replaceAll('\\/', '/'),
    );
  if (status < 300 && /<title[^>]*>[^<]{0,100}Earthdata Login/i.test(text))
    return loginRefused(account, `a login page came in place of the file, with status ${status}`);
  if (status === 401 || atLogin) return loginRefused(account, `status ${status}`);
  if (status < 300)
    return new TransientError(`a web page came in place of the file, with status ${status}`, {
      answered: true,
    });

  if (status !== 403)
    return new BadFileError(
      `listed, but ${start.host} answers with status ${status}${status === 404 ? ', not found' : ''}. Run again later.`,
    );
  if (end.origin !== start.origin)
    return new TransientError('status 403, the signed address was refused', { answered: true });
  if (/token/i.test(text) || account.login.kind === 'appKey')
    return loginRefused(account, 'status 403');
  return new InputError(
    `${start.host} refused access (status 403). Check your login with "nearblue doctor". If it is right, this machine may be blocked: ask on the Earthdata Forum.`,
  );
}
