import { join } from 'node:path';
import { createNetcdf, withNetcdf } from '../netcdf';
import { scratchFolders } from '@nearblue/testing';
import { readFootprint } from './swath-edge';

const scratch = scratchFolders();

/** Three lines across the date line. The middle one reaches farthest either way. */
const LONGITUDES = [174, 178, -178, 172, 178, -176, 175, 179, -177];

async function footprintWith(sides) {
  const path = join(scratch(), 'swath.nc');
  const file = await createNetcdf(path);
  const write = (group, variables, shape) => {
    const parent = file.create_group(group);
    for (const [name, values] of Object.entries(variables))
      parent.create_dataset({ name, data: Float32Array.from(values), shape });
  };
  write('navigation_data', { longitude: LONGITUDES, latitude: Array(9).fill(0) }, [3, 3]);
  write('geophysical_data', { chlor_a: Array(9).fill(1) }, [3, 3]);
  write('scan_line_attributes', sides, [3]);
  file.close();
  return withNetcdf(path, readFootprint);
}

test.each([
  ['its own sides', { slon: [174, 172, 175], elon: [-178, -176, -177] }],
  ['no sides', {}],
  ['the sides of a wider swath', { slon: [174, 172, 175], elon: [-160, -158, -159] }],
  ['sides that miss its last line', { slon: [174, 170, 168], elon: [-178, -176, -177] }],
  ['a gap in a side', { slon: [174, -999, 175], elon: [-178, -176, -177] }],
])('a swath that records %s has the footprint of its pixels', async (_name, sides) => {
  expect(await footprintWith(sides)).toEqual({ west: 172, east: 184, pole: false });
});
