import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders, SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import { readLogin } from './login';
import { netrcEntry } from './netrc';
import { earthdataSettings } from './settings';

const scratch = scratchFolders();
const HOST = 'urs.earthdata.nasa.gov';
const LINE = `machine ${HOST} login anna password s3cr#t`;

function loginWith(netrc, env = {}, name = '.netrc') {
  const HOME = scratch();
  writeFileSync(join(HOME, name), netrc);
  return readLogin(earthdataSettings(), { HOME, ...env });
}

test.each([
  ['one line', LINE],
  ['several lines and CRLF', `machine ${HOST}\r\n\tlogin anna\r\n\tpassword s3cr#t\r\n`],
  ['a byte-order mark', `\ufeff${LINE}`],
  ['UTF-16, as PowerShell writes', Buffer.from(`\ufeff${LINE}\r\n`, 'utf16le')],
  [
    'other hosts, comments and a macro',
    `# machine ${HOST} login old\nmachine a.org login b password machine\nmacdef x\nmachine ${HOST}\n\n${LINE} # new\ndefault login d password e`,
  ],
  [
    'quotes, capitals and another order',
    `Machine https://${HOST.toUpperCase()}/ Password "s3cr#t" Login anna`,
  ],
])('.netrc with %s', (_form, netrc) =>
  expect(loginWith(netrc)).toMatchObject({ username: 'anna', secret: 's3cr#t' }),
);

test('any quoted password is read back as it was', () =>
  fc.assert(
    fc.property(
      fc.string(),
      (password) =>
        netrcEntry(`machine h login u password "${password.replace(/["\\]/g, '\\$&')}"`, 'h')
          .password === password,
    ),
    SEEDED,
  ));

test("another host's entry and the default entry are not used", () =>
  expect(
    loginWith(`machine ${HOST}.example.org login a password b\ndefault login c password d`),
  ).toEqual({ kind: 'none' }));

test('a token comes before a password, an app key and _netrc', () => {
  const all = {
    EARTHDATA_TOKEN: ' "Bearer abc"\n',
    EARTHDATA_USERNAME: 'u',
    EARTHDATA_PASSWORD: 'p w\r',
    OBPG_APP_KEY: 'k',
  };
  const without = (count) =>
    loginWith(LINE, Object.fromEntries(Object.entries(all).slice(count)), '_netrc').secret;
  expect([0, 1, 3, 4].map(without)).toEqual(['abc', 'p w', 'k', 's3cr#t']);
});

test.each([
  [`machine ${HOST} password s3cr#t`, {}, /\.netrc: the entry .* is incomplete/],
  [Buffer.from(`${LINE}é`, 'latin1'), {}, /\.netrc is not saved as UTF-8/],
  [LINE.padEnd(70_000), {}, /\.netrc cannot be read .*64 KiB/],
  ['', { EARTHDATA_PASSWORD: 's3cr#t' }, /EARTHDATA_USERNAME is not set/],
  ['', { EARTHDATA_TOKEN: 's3cr#t\nmore' }, /EARTHDATA_TOKEN has spaces or line breaks/],
])('a login that cannot be used is named, and not quoted: %#', (netrc, env, message) => {
  expect(() => loginWith(netrc, env)).toThrow(message);
  expect(() => loginWith(netrc, env)).not.toThrow('s3cr#t');
});

test('the environment overrides the settings file', () =>
  expect(
    earthdataSettings(
      { connections: 3, 'direct-s3': true, 'data-hosts': ['https://a.org/'] },
      { NEARBLUE_EARTHDATA_CONNECTIONS: '4' },
    ),
  ).toMatchObject({
    connections: 4,
    directS3: true,
    dataHosts: ['https://a.org'],
  }));

test.each([
  [{ login: 'http://urs.example.org' }, 'For earthdata.login, give an https://'],
  [{ cmr: 'https://me:s3cr#t@example.org' }, 'with no password'],
  [{ token: 's3cr#t' }, 'because settings are stored'],
  [{ conections: 2 }, 'Did you mean connections?'],
  [{ connections: 100 }, 'from 1 to 32'],
  [{ collections: { 'pace.l3m': 'X' } }, 'Unknown sensor "pace"'],
  [{ collections: { 'pace-oci.l3m': 'two words' } }, 'NAME@VERSION'],
])('the settings %j are refused', (section, message) =>
  expect(() => earthdataSettings(section)).toThrow(message),
);
