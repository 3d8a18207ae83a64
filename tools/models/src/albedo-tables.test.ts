import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BROADBAND, broadbandOf } from '@nearblue/products/albedo';
import { SENSORS } from '@nearblue/sensors';
import { mard } from '@nearblue/science/statistics';
import { describeWith, ROOT } from '@nearblue/testing';
import { atBands, fitBroadband, simulateAlbedo, visibleMean } from './fit-broadband';
import { integrateCase1 } from './integrate-case1';

const shipped = (name) =>
  JSON.parse(readFileSync(join(ROOT, 'libs/products/src/albedo', name), 'utf8'));

test('the shipped broadband weights are what the tool fits', () => {
  expect(fitBroadband()).toEqual(shipped('broadband.json'));
});

test("each sensor's broadband albedo has the manual's error, on simulated waters that were not fitted", () => {
  const spectra = simulateAlbedo(1, 500);
  const known = spectra.map(visibleMean);
  const percents = SENSORS.map(({ id, bandsNm }) => {
    const summed = spectra.map((spectrum) =>
      broadbandOf(BROADBAND[id], atBands(spectrum, bandsNm)),
    );
    return 100 * mard(summed, known);
  });
  expect(readFileSync(join(ROOT, 'docs/reference/validation.md'), 'utf8')).toContain(
    percents.map((percent) => percent.toFixed(1)).join(' / '),
  );
});

describeWith('data')('with the published tables', () => {
  test("the chlorophyll scheme's shipped integrals are what the tool derives", () => {
    expect(integrateCase1()).toEqual(shipped('case1-integrals.json'));
  });
});
