import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { dashed } from '@nearblue/core/text';
import { scratchFolders } from '@nearblue/testing';
import { withSettings } from '../commands';
import { checkedRequest } from '../options/request';
import { readConfig } from '../options/settings-file';
import { shapeOf } from '../options/settle';
import { formatCatchUp, timingOf } from '../schedules/plan';
import { OPERATIONS } from '../schemas';
import { flagOf } from '../schemas/flag';
import { SETTINGS } from '../schemas/product-flags';
import { reprocessLaunch } from '../temporal/run-workflow';
import { checking } from './form-faults';
import { fieldsFor } from './form-fields';
import { commandLine } from './form-flags';
import { runFrom, scheduleFrom } from './form-jobs';
import { flagsOfSpec, withEarthdataOf } from './schedule-flags';

const scratch = scratchFolders();
const BASE = { sensor: 'modis-aqua', period: '2007-MAM', source: '.' };
const UP = { store: '/data/store', worker: true };
const EVERYTHING = {
  sensor: 'viirs-snpp',
  source: 'apps',
  products: 'attenuation,albedo,uv-exposure',
  variables: 'chlor_a',
  resolution: '9km',
  bbox: '170.1,-10.3,-170.7,10',
  level: 'l2',
  'max-failed': '7%',
  flags: 'none',
  'allow-flags': 'HIGLINT',
  atmosphere: 'libs',
  assume: 'aot=0.1',
  'keep-granules': 'true',
  method: 'lee2005',
  'retrieve-per': 'day',
  iops: 'true',
  sza: '0',
  depths: '5,1',
};

/** The arguments that a real shell makes of a line. */
const wordsOf = (line) =>
  execFileSync('sh', ['-c', `nearblue() { printf '%s\\0' "$@"; }; ${line}`], { encoding: 'utf8' })
    .split('\0')
    .slice(0, -1);

/** What `reprocess` receives for a line. */
function typed(line) {
  const fields = Object.entries(shapeOf('reprocess'));
  const options = Object.fromEntries(
    fields.map(([key, field]) => [
      dashed(key),
      { type: flagOf(field).value ? 'string' : 'boolean' },
    ]),
  );
  const { values } = parseArgs({ args: wordsOf(line).slice(1), options });
  return withSettings(
    'reprocess',
    Object.fromEntries(fields.map(([key]) => [key, values[dashed(key)]])),
  );
}

function upWith(yaml) {
  const config = join(scratch(), "the lab's.yaml");
  writeFileSync(config, yaml);
  return { ...readConfig(config), ...UP, config };
}

const OF_FILES = SETTINGS.flatMap(({ name, kind }) => (kind === 'table' ? dashed(name) : []));

test.each([
  'store',
  'config',
  'earthdata',
  'direct-s3',
  'threads',
  'insitu',
  'out',
  'replace',
  ...OF_FILES,
])('no form takes --%s', (name) => {
  const refusal = `does not take --${name}.`;
  expect(() => runFrom({ ...BASE, [name]: 'true' }, UP)).toThrow(refusal);
  expect(() => scheduleFrom({ name: 'a', sensor: 'seawifs', [name]: 'true' }, UP)).toThrow(refusal);
});

test('the form of a schedule has every other flag of its command, with its default', () => {
  const fields = fieldsFor('schedule create', upWith('level: l2'));
  const lacking = Object.keys(OPERATIONS['schedule create'].schema.shape)
    .map(dashed)
    .filter((name) => !fields.some((field) => field.name === name));
  expect(lacking.sort()).toEqual(['direct-s3', 'name', 'replace']);
  expect(Object.fromEntries(fields.map((field) => [field.name, field]))).toMatchObject({
    cron: { standard: '0 6 * * *' },
    source: { standard: 'earthdata' },
    level: { preset: 'l2' },
  });
});

test.each([
  BASE,
  { ...EVERYTHING, period: '2012-JFM..2014-OND', climatology: 'true' },
  { period: '2018-05', products: 'uv-irradiance', atmosphere: '.', wind: '3' },
])('a form and its command make the same run: %#', (flags) => {
  const up = upWith('resolution: 1deg\nmax-failed: 5%');
  const [form, command] = [
    runFrom(flags, up),
    checkedRequest(typed(commandLine('reprocess', flags, up))),
  ];
  expect(form).toEqual(command);
  expect(form.request.settings.resolution).toBe(flags.resolution ?? '1deg');
  expect(reprocessLaunch(form.request)).toEqual(reprocessLaunch(command.request));
});

test.each([
  ['sensor', 'modis-aqau'],
  ['sensor', undefined],
  ['period', 'spring --bbox'],
  ['period', '2007-02-30'],
  ['period', '2020-12..1980-01'],
  ['products', 'uv'],
  ['source', '/no/such/folder'],
  ['bbox', '1,2,3'],
  ['allow-flags', 'GLINT'],
  ['method', 'lee'],
  ['retrieve-per', 'week'],
  ['sza', '100'],
])("a bad --%s gets the command's refusal, beside its field: %s", async (field, value) => {
  const flags = { ...BASE, flags: 'LAND', [field]: value };
  const { fault } = await checking(flags, () => runFrom(flags, UP));
  expect(fault).toMatchObject({ field, missing: value === undefined });
  expect(() => checkedRequest(typed(commandLine('reprocess', flags, UP)))).toThrow(
    new Error(fault.message),
  );
});

test.each(["/data/Anne's granules", '/data/$HOME `x` "y" \\ *;&|(é)#!'])(
  'a shell reads %s back from the command',
  (source) => {
    const line = commandLine('schedule create', { source, cron: '0 6 * * *', products: '' }, UP, [
      'a',
    ]);
    expect(wordsOf(line)).toEqual([
      ...['schedule', 'create', 'a', '--source', source, '--products', ''],
      ...['--cron', '0 6 * * *', '--store', UP.store],
    ]);
  },
);

test.each([
  EVERYTHING,
  { sensor: 'seawifs', span: 'day', source: '.', bbox: '-98.1,18,-80.3,31' },
  { sensor: 'seawifs', variables: 'chlor_a', source: '.', bbox: '0,-90,360,90' },
  { products: 'uv-irradiance', atmosphere: '.' },
  { sensor: 'tropomi', source: '.', radiances: 'libs' },
])(
  'an edit keeps all that a schedule had, and takes nothing from another settings file: %#',
  (flags) => {
    const { spec } = scheduleFrom({ name: 'a', ...flags }, UP);
    const other = {
      ...upWith('level: l3m\niops: true'),
      store: '/other',
    };
    expect(scheduleFrom({ name: 'a', ...flagsOfSpec(spec) }, other, spec).spec).toEqual(spec);
  },
);

test.each(['90s', '30m', '36h', '365d'])(
  'a catch-up of %s is given back as it was typed',
  (catchUp) => expect(formatCatchUp(timingOf({ catchUp }).catchupWindow)).toBe(catchUp),
);

test('an edit keeps the way to NASA that its schedule had', () => {
  const [own, ofUp] = [{ connections: 2 }, { connections: 8 }];
  const edited = { settings: { source: '/granules', air: { earthdata: ofUp } } };
  expect(withEarthdataOf({ settings: { earthdata: own } }, edited).settings).toEqual({
    source: '/granules',
    air: { earthdata: own },
  });
});
