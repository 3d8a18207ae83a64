import { findSensor } from './sensors';
import { suiteMayHold } from './suites';

test.each([
  ['pace-oci', 'OC_AOP', 'Kd_490', false],
  ['pace-oci', 'OC_BGC', 'Rrs_442', false],
  ['pace-oci', 'OC_IOP', 'Kd_490', true],
  ['pace-oci', 'CHL', 'chlor_a', true],
  ['pace-oci', 'OC_AOP', 'unheard_of', true],
  ['modis-aqua', 'OC', 'Kd_490', true],
])("whether %s's suite %s may hold %s is %s", (sensor, suite, variable, expected) =>
  expect(suiteMayHold(findSensor(sensor), suite, variable)).toBe(expected),
);
