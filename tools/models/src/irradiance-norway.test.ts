import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, ROOT } from '@nearblue/testing';
import { causeRows } from './irradiance-causes';
import { brightestDayRows, everyDayRows } from './irradiance-norway';

const DOC = readFileSync(join(ROOT, 'docs/reference/ground.md'), 'utf8').replace(/ +/g, ' ');
const lacking = (rows) => rows.filter((row) => !DOC.includes(row));

test("docs/reference/ground.md has what each of a station's unknowns does", () => {
  expect(lacking(causeRows())).toEqual([]);
});

describeWith('data')("docs/reference/ground.md has the errors against Norway's stations", () => {
  test('on the brightest days', async () => expect(lacking(await brightestDayRows())).toEqual([]));
  test('on every day', async () => expect(lacking(await everyDayRows())).toEqual([]));
});
