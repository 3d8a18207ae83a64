import { numberColumn, textColumn } from '@nearblue/insitu';
import { DAY_MS, dayOf, HOUR_MS } from '@nearblue/core/periods';
import { FLAGS } from '@nearblue/product';
import { describeWith, python } from '@nearblue/testing';
import { validateGround } from './validate';

const START = dayOf(2006, 3, 1);

/** A simulated file. Its `ozone_du` carries the estimate that `estimator` gives back. */
function file(rows) {
  const full = rows.map((row) => ({ station: 'A', lat: 0, lon: 0, time: NaN, ...row }));
  const frame = [...new Set(full.flatMap(Object.keys))].map((name) =>
    name === 'station'
      ? textColumn(
          name,
          full.map((row) => row[name]),
        )
      : numberColumn(
          name,
          Float64Array.from(full, (row) => row[name] ?? NaN),
        ),
  );
  return { summary: { file: 'simulated.csv', notes: [] }, simulated: true, frame };
}

const estimator = {
  async estimate({ column }) {
    const uva = Float32Array.from(column('ozone_du'));
    const values = {
      uva,
      uvb: uva.map((one) => one / 4),
      uva_dose: uva.map((one) => 1000 * one),
      uvb_dose: uva,
    };
    return {
      values,
      flags: Uint16Array.from(uva, (one) => (one > 20 ? FLAGS.outside_training_range : 0)),
    };
  },
  provenance: () => ({ simulated: false }),
};

const validate = async (...files) =>
  (await validateGround(files.map(file), estimator, 'product')).validation;
const at = (day, hour) => ({ day: START + day, time: (START + day) * DAY_MS + hour * HOUR_MS });

test("the statistics are the paper's, with its missing 1/n", async () => {
  const { statistics, series } = await validate([
    { day: START, uv: 10, ozone_du: 8 },
    { day: START + 1, uv: 20, ozone_du: 20 },
    { day: START + 2, uv: 40, ozone_du: 24 },
  ]);
  // The estimates of total UV are 10, 25 and 30.
  expect(statistics[0]).toMatchObject({
    variable: 'uv',
    n: 3,
    bias: expect.closeTo(-5 / 3, 9),
    sd: expect.closeTo(Math.sqrt(125 / 2), 9),
    mard: expect.closeTo(1 / 6, 9),
  });
  expect(series[0].notes).toEqual([
    '3 values with only a date, compared with the estimate at noon.',
    'The series spans 3 days, which is too short for 10- or 30-day means.',
  ]);
});

test('every value is accounted for', async () => {
  const { series } = await validate(
    [
      { ...at(0, 2), uva: 0, ozone_du: 1 },
      { ...at(0, 10), uva: 30, ozone_du: 31 },
      { ...at(0, 11), uva: 30, ozone_du: NaN },
      { ...at(0, 12), uva: 10, ozone_du: 11 },
    ],
    [{ ...at(0, 12), uva: 99, ozone_du: 11 }],
  );
  expect(series[0].variables).toMatchObject([
    {
      variable: 'uva',
      measured: 5,
      repeated: 1,
      lowSun: 1,
      noEstimate: 1,
      paired: 2,
      flagged: { outside_training_range: 1 },
    },
    { variable: 'uva_dose', paired: 0, gappedDays: 1 },
  ]);
});

test("a day's dose is its own, or the integral of a well-covered day, and never one of several", async () => {
  const hours = Array.from({ length: 24 }, (_, hour) => hour + 0.5);
  const sine = (hour) => 40 * Math.max(0, Math.sin((Math.PI * (hour - 6.2)) / 12));
  const measured = async (rows) => {
    const { compared } = await validateGround(
      [file(rows.map((row) => ({ ...row, ozone_du: 1 })))],
      estimator,
      '',
    );
    return compared
      .find(({ variable }) => variable.name === 'uva_dose')
      ?.pairs.map((pair) => pair.measured);
  };
  const [integral] = await measured(hours.map((hour) => ({ ...at(0, hour), uva: sine(hour) })));
  expect(Math.abs(integral / ((40 * 86_400) / Math.PI) - 1)).toBeLessThan(0.01);
  expect(
    await measured(hours.map((hour) => ({ ...at(0, hour), uva: sine(hour), uva_dose: 7 }))),
  ).toEqual([7]);
  expect(await measured(hours.map((hour) => ({ ...at(0, hour), uva_dose: hour })))).toBeUndefined();
});

test('files of one station join, and stations stay apart by name and by place', async () => {
  const row = (station, lat, day) => ({ station, lat, day: START + day, uva: 10, ozone_du: 10 });
  const { statistics } = await validate(
    [row('A', 0, 0), row('B', 0, 0), row('', 5, 0), row('', -5, 0)],
    [row('a', 0.01, 1), row('B', 30, 1), row('', 5, 1)],
  );
  expect(
    statistics
      .filter(({ averaging }) => averaging === 'daily')
      .map(({ station, n }) => [station, n]),
  ).toEqual([
    ['A', 2],
    ['B 0.00N 0.00E', 1],
    ['5.00N 0.00E', 2],
    ['5.00S 0.00E', 1],
    ['B 30.00N 0.00E', 1],
  ]);
  await expect(validate(Array.from({ length: 201 }, (_, i) => row(`s${i}`, 0, 0)))).rejects.toThrow(
    'more than 200 stations',
  );
});

test('a series of one day a week has no rolling means, and says why', async () => {
  const { statistics, series } = await validate(
    [0, 7, 14, 21, 28, 35].map((day) => ({ day: START + day, uva_dose: 900, ozone_du: 1 })),
  );
  expect([statistics.map(({ averaging }) => averaging), series[0].notes]).toEqual([
    ['daily'],
    [10, 30].map((days) => expect.stringContaining(`too sparse for ${days}-day means`)),
  ]);
});

test('doses in kJ with no units are pointed out', async () => {
  const { series } = await validate([{ day: START, uva_dose: 1, ozone_du: 1 }]);
  expect(series[0].notes[0]).toContain('Check the units');
});

describeWith('python')('daily and rolling means', () => {
  test('equal those of pandas, across gaps and unpaired values', async () => {
    const rows = Array.from({ length: 120 }, (_, day) => day)
      .filter((day) => day % 7 !== 3 && (day < 40 || day > 58))
      .flatMap((day) =>
        [9, 12, 14].slice(day % 3).map((hour) => ({
          ...at(day, hour),
          uva: 30 + day / 5 + 9 * Math.sin(day * hour),
          ozone_du: (day + hour) % 11 ? Math.fround(28 + day / 4 + 7 * Math.cos(day + hour)) : NaN,
        })),
      );
    const [time, measured, estimated] = ['time', 'uva', 'ozone_du'].map((name) =>
      rows.map((row) => row[name]),
    );
    const expected = python('rolling.py', { lon: 0, time, measured, estimated }).map(
      ({ averaging, ...figures }) => ({
        averaging,
        ...Object.fromEntries(
          Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value, 9)]),
        ),
      }),
    );
    expect((await validate(rows.toReversed())).statistics).toMatchObject(expected);
  });
});
