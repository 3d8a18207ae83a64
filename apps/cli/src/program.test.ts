import { withSettings } from '@nearblue/sdk/commands';
import { createProgram, withDefaultCommand } from './program';
import { printable } from './terminal';

test.each([
  [
    'reprocess --bbox -98,18,-80,31 --assume aot=0.1 --assume ozone=300 --no-worker --iops --max-failed 0.05 --insitu a,b.sb c.sb',
    {
      ...{ bbox: [-98, 18, -80, 31], assume: { aot: 0.1, ozone: 300 }, worker: false },
      ...{ iops: true, maxFailed: 0.05, insitu: ['a,b.sb', 'c.sb'] },
    },
  ],
  ['models show cdom abcd --store /s', { model: 'cdom abcd', store: '/s' }],
  [
    'validate a.sb --column lat=Y --where lat<0',
    { files: 'a.sb', column: { lat: 'Y' }, where: 'lat<0' },
  ],
  ['compare x y --variables a,b', { a: 'x', b: 'y', variables: ['a', 'b'] }],
  ['series', {}],
])('"%s" means what the library\'s options do', (line, options) => {
  let received;
  createProgram((...given) => void (received = given)).parse(line.split(' '), { from: 'user' });
  const [name, flags] = received;
  expect(withSettings(name, flags)).toEqual(withSettings(name, options));
});

test('flags alone mean the demo, and a mistyped command does not', () => {
  const first = (line) => withDefaultCommand(line.split(' ').filter(Boolean))[0];
  expect(['', '--store x --json', '--json reproces', '--help'].map(first)).toEqual([
    'demo',
    'demo',
    '--json',
    '--help',
  ]);
});

test('a file name cannot drive the terminal', () =>
  expect(printable('a\n\x1b[2Jé')).toBe('a\\x0a\\x1b[2Jé'));
