import { accessFor } from './access';

const TOKEN = 'a test token, long enough';

test.each(['127.0.0.1', '127.8.0.1', 'localhost', 'LOCALHOST', '::1', '[::1]'])(
  '%s needs no token',
  (host) => expect(accessFor(host, false, {})).toEqual({ readOnly: false }),
);

test.each(['0.0.0.0', '::', '', '0', '192.0.2.1', 'localhost.example', '127.0.0.1.example'])(
  '"%s" is refused without one, even if read-only',
  (host) => {
    for (const env of [{}, { NEARBLUE_CONSOLE_TOKEN: ' ' }])
      expect(() => accessFor(host, true, env)).toThrow(/Set NEARBLUE_CONSOLE_TOKEN/);
    expect(accessFor(host, true, { NEARBLUE_CONSOLE_TOKEN: `${TOKEN}\n` }).token).toBe(TOKEN);
  },
);

test('a short token is refused', () =>
  expect(() => accessFor('127.0.0.1', false, { NEARBLUE_CONSOLE_TOKEN: 'short' })).toThrow(
    /too short/,
  ));
