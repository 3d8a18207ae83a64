import { withNetcdf, textOf } from '../netcdf';
import { describeWith, reference } from '@nearblue/testing';
import { standardFlags } from './flags';
import { versionNumberOf } from './versions';

const unmasked = (sensor, version, variable) =>
  standardFlags().filter((flag) => !standardFlags(variable, { sensor, version }).includes(flag));

test.each([
  ['pace-oci', '', undefined, []],
  ['pace-oci', '3.0', undefined, []],
  ['pace-oci', '3.1', undefined, ['ATMWARN']],
  ['pace-oci', '3.2', undefined, ['COCCOLITH', 'ATMWARN']],
  ['pace-oci', '3.10', 'avw', ['COCCOLITH', 'ATMWARN']],
  ['pace-oci', '3.2', 'chlor_a', ['ATMWARN']],
  ['modis-aqua', '2022.0', undefined, []],
])('%s at version "%s" with the variable %s lets through %j', (sensor, version, variable, flags) =>
  expect(unmasked(sensor, version, variable)).toEqual(flags),
);

test.each([
  ['3.1', 'PACE_OCI.20250305T160933.L2.OC_AOP.V3_2.nc', '3.1'],
  ['V3', 'renamed.nc', '3.0'],
  ['Unspecified', 'PACE_OCI.20250305T160933.L2.OC_AOP.V3_2.NRT.x.nc', '3.2'],
  ['', '/old.V3_1.files/renamed.nc', ''],
])('the version "%s" in %s is "%s"', (processingVersion, file, expected) =>
  expect(versionNumberOf({ processingVersion, file })).toBe(expected),
);

describeWith('data')("NASA's mapped files of PACE", () => {
  test.each([
    ['satellite/pace/pace_l3_sample.nc', undefined],
    [
      'satellite/l3m/pace_chl_daily/PACE_OCI.20240601.L3m.DAY.CHL.V2_0.chlor_a.0p1deg.NRT.nc',
      'chlor_a',
    ],
  ])('%s names the standard flags of its version', (file, variable) =>
    withNetcdf(reference(file), (map) => {
      const version = versionNumberOf({
        file,
        processingVersion: textOf(map, 'processing_version'),
      });
      expect(standardFlags(variable, { sensor: 'pace-oci', version }).toSorted()).toEqual(
        textOf(map, 'l2_flag_names').split(',').sort(),
      );
    }),
  );
});
