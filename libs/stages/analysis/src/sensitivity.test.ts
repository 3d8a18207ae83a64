import { loadIrradianceTable } from '@nearblue/science/radiation';
import { sensitivityOf } from './sensitivity';

const table = loadIrradianceTable();
const stepsOf = ({ steps }, panel, input) =>
  steps.filter((step) => step.panel === panel && step.input === input);
const ends = (steps) => [steps[0].percent.uv, steps.at(-1).percent.uv];

test("a clear sky answers to ozone and aerosol as SBDART's does", () => {
  const result = sensitivityOf(table);
  const ours = ['ozone', 'aot'].flatMap((input) => ends(stepsOf(result, 'clear', input)));
  const errors = [6.6, -2.8, 1.0, -1.0].map((percent, i) => Math.abs(ours[i] - percent));
  expect(Math.max(...errors)).toBeLessThan(0.3);
});

test("the paper's base state, and more or less cloud, are within 2% of SBDART for UV-A and 4% for UV-B", () => {
  for (const [lwp, uvb, uva] of [
    [undefined, 0.5376, 22.79],
    [25, 0.726, 31.46],
    [100, 0.4546, 19.12],
  ]) {
    const { irradiance } = sensitivityOf(table, { lwp }).panels[0];
    expect(Math.abs(irradiance.uva / uva - 1)).toBeLessThan(0.02);
    expect(Math.abs(irradiance.uvb / uvb - 1)).toBeLessThan(0.04);
  }
});

test('more of any input gives less light, and no change gives none', () => {
  const result = sensitivityOf(table);
  for (const input of ['ozone', 'aot', 'lwp', 'sza']) {
    const steps = stepsOf(result, 'base', input);
    expect(steps.length).toBe(input === 'sza' ? 10 : 9);
    for (const band of ['uv', 'uva', 'uvb'])
      expect(
        steps.slice(1).filter(({ percent }, i) => !(percent[band] < steps[i].percent[band])),
      ).toEqual([]);
    if (input !== 'sza') expect(steps[4].percent).toEqual({ uv: 0, uva: 0, uvb: 0 });
  }
});

test('a step beyond the table is empty, with a note', () => {
  const result = sensitivityOf(table, { ozone: 200 });
  const [first, second] = stepsOf(result, 'base', 'ozone');
  expect([first.percent.uv, second.percent.uv > 0, result.notes[1]]).toEqual([
    NaN,
    true,
    expect.stringContaining('ozone from 50 to 800'),
  ]);
});
