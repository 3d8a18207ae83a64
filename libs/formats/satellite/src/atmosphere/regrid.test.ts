import { areaMean, columnShares, rowShares } from './regrid';

const MERRA = {
  lat: { first: -90, step: 0.5, length: 361 },
  lon: { first: -180, step: 0.625, length: 576 },
};

function regrid({ lat, lon }, value): Float32Array {
  const mean = areaMean(rowShares(lat), columnShares(lon));
  for (let row = 0; row < lat.length; row++) {
    const line = Float64Array.from({ length: lon.length }, (_, column) =>
      value(lat.first + row * lat.step, lon.first + column * lon.step),
    );
    mean.addLine(row, line);
  }
  return mean.result();
}

test('a point on the date line is shared by the first column and the last', () => {
  const field = regrid(MERRA, (_lat, lon) => Number(lon === -180));
  expect([0, 1, 358, 359].map((column) => field[90 * 360 + column])).toEqual([
    0.3125, 0, 0, 0.3125,
  ]);
});

test('a point on a pole has the area of its cap, which goes as the square of its radius', () => {
  const field = regrid(MERRA, (lat) => Number(Math.abs(lat) === 90));
  for (const cell of [0, 179 * 360]) expect(field[cell]).toBeCloseTo(0.25 ** 2, 5);
});

test('missing cells are left out of the mean', () => {
  const field = regrid(MERRA, (lat, lon) => (lat === 0 && lon === 0 ? 7 : NaN));
  expect([...field.filter(Number.isFinite)]).toEqual([7, 7, 7, 7]);
});

test('a column repeated at 360 degrees counts once', () => {
  const lon = { first: 0, step: 1, length: 361 };
  const field = regrid({ ...MERRA, lon }, (_lat, east) => Number(east % 360 === 0));
  expect([field[179], field[180]]).toEqual([0.5, 0.5]);
});

test('edges that single precision has blurred do not spill into the next cell', () => {
  const axis = { first: Math.fround(80 + 1 / 48) + 1e-5, step: 1 / 24, length: 24 };
  expect(regrid({ lat: axis, lon: axis }, () => 1).filter(Number.isFinite)).toHaveLength(1);
});
