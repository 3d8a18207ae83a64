import { describeWith, PYTHON } from '@nearblue/testing';
import { execFileSync } from 'node:child_process';
import { spectrumOf } from './bands';
import { nearestPlace } from './places';
import { parsePosition } from './position';
import { pythonFor } from './python';
import { difference, otherSide } from './subject';
import { counterpartOf, labelOf } from './versions';
import { inWords } from './words';

const layers = (...names) => names.map((name) => ({ name, units: 'sr-1' }));

test('the first view is of the latest real, global season, and a choice keeps what it can', () => {
  const places = [
    ['attenuation', '4km', '2007-MAM'],
    ['cdom', '4km', '2007-MAM'],
    ['attenuation', '4km', '2007-JJA'],
    ['attenuation', '4km', '2007-09'],
    ['attenuation', '4km_98W_18N_80W_31N', '2008-MAM'],
    ['attenuation', '9km_simulated', '2012-OND'],
  ].map(([product, grid, period]) => ({ product, sensor: 'modis-aqua', grid, period }));
  expect(nearestPlace(places, {}, ['attenuation', 'reflectance'])).toBe(places[2]);
  expect(nearestPlace(places, { ...places[2], product: 'cdom' })).toBe(places[1]);
});

test('a spectrum is of one family of bands', () => {
  const variables = layers('Rrs_410', 'Rrs_410_sd', 'Rrs_443', 'Rrs_443_sd', 'chlor_a');
  const namesFor = (name) => spectrumOf(variables, name).map((band) => band.name);
  expect(namesFor('Rrs_443_sd')).toEqual(['Rrs_410_sd', 'Rrs_443_sd']);
  expect(namesFor('chlor_a')).toEqual(['Rrs_410', 'Rrs_443']);
  expect(spectrumOf(layers('ag_443', 'ad_443'), 'ag_443')).toBeUndefined();
});

test('a difference needs the same quantity on both sides', () => {
  const own = { product: { key: 'a' }, layer: layers('Rrs_410')[0] };
  const other = { key: 'b', variables: layers('Rrs_412', 'chlor_a') };
  expect(otherSide(own, other)).toMatch(/no Rrs_410. Choose one of its bands/);
  expect(otherSide(own, other, 'chlor_a')).toMatch(/no Rrs_410/);
  expect(otherSide(own, other, 'Rrs_412').layer.name).toBe('Rrs_412');
  expect([difference(3, 2, true), difference(-1, -2, true), difference(1, 0, true)]).toEqual([
    50,
    50,
    NaN,
  ]);
});

test.each([
  ['22.75, -158', [22.75, -158]],
  [' 22.75 −158 ', [22.75, -158]],
  ["22°45'N 158°W", [22.75, -158]],
  ['158w; 22.75s', [-22.75, -158]],
  ["-0°30', 202", [-0.5, 202]],
  ...['-158, 22.75', '22,75 -158', '-22S 158W', '22N 15N', '22', '1 2 x'].map((text) => [
    text,
    undefined,
  ]),
])('the position %s is %j', (text, position) => expect(parsePosition(text)).toEqual(position));

test("a version's counterpart has the same models, whatever its role", () => {
  const version = (role, id) => ({
    role,
    key: role,
    createdAt: '2020-01-01T00:00Z',
    models: { a: id, b: 'same' },
  });
  const there = [version('published', 'old'), version('previous', 'new')];
  expect(counterpartOf(version('published', 'new'), there)).toBe(there[1]);
  expect(counterpartOf(version('previous', 'third'), there)).toBeUndefined();
  expect(labelOf(there[0], there)).toBe('published, a old, 2020-01-01 00:00 UTC');
});

test('flags are told in words', () => {
  const meanings = [1, 2, 8].map((value) => ({ value, meaning: `m${value}` }));
  expect([0, 10].map((value) => inWords({ meanings, bits: true }, value))).toEqual([
    'good',
    'm2, m8',
  ]);
  expect(inWords({ meanings }, 2)).toBe('m2');
});

describeWith('python')('Python', () => {
  const printed = (code) => execFileSync(PYTHON, ['-c', code], { encoding: 'utf8' }).trim();

  test('reads back the path of the snippet, whatever is in it', () => {
    const path = 'C:\\new "sea"\'s\n{é}/data.zarr';
    const [, opening] = pythonFor({ path }, 'Kd_380').split('\n');
    const code = `import json\nclass xr: open_zarr = json.dumps\n${opening}\nprint(ds)`;
    expect(JSON.parse(printed(code))).toBe(path);
  });

  test('prints a float32 with the same digits', () => {
    const values = [0.1, 1 / 3, 1234.5678, -0.00369263].map(Math.fround);
    expect(values.map((value) => inWords({}, value)).join(' ')).toBe(
      printed(`import numpy\nprint(*numpy.float32([${values.join()}]))`),
    );
  });
});
