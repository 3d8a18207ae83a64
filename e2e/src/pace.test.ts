// PACE's variables beyond reflectance, in simulated files of the published layouts.
import { join } from 'node:path';
import { writeNetcdf } from '@nearblue/simulator';
import { describeWith, scratchFolders } from '@nearblue/testing';
import { openInXarray, reprocess, start } from './cli';
import { swath } from './granules';
import { useServers } from './servers';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const { serve } = useServers(scratch);

/** One cell at 0.5 N, 0.5 E, among three empty ones. */
const cell = (...values) => Float32Array.of(...values, ...Array(3 * values.length).fill(NaN));

function writeMap(folder, suite, variables) {
  const axes = { lat: [0.5, -0.5], lon: [0.5, 1.5], wavelength: [442, 490, 510] };
  return writeNetcdf(join(folder, `PACE_OCI.20250302.L3m.DAY.${suite}.V3_2.1deg.nc`), {
    attributes: { instrument: 'OCI', platform: 'PACE', simulated: 'true' },
    dimensions: { lat: 2, lon: 2, wavelength: 3 },
    variables: [
      ...Object.entries(axes).map(([path, data]) => ({
        path,
        dimensions: [path],
        data: Float32Array.from(data),
      })),
      ...Object.entries(variables).map(([path, data]) => ({
        path,
        dimensions: Object.keys(axes).slice(0, data.length > 4 ? 3 : 2),
        data,
      })),
    ],
  });
}

describeWith('python')('PACE at Earthdata', () => {
  test('gives Kd_490 and par from their own suites, and doctor asks for no binned collection', async () => {
    const archive = scratch();
    await writeMap(archive, 'KD', { Kd: cell(0.25, 0.125, 0.5) });
    await writeMap(archive, 'PAR', {
      par_day_planar_below: cell(36),
      par_day_planar_above: cell(40),
    });
    const name = 'PACE_OCI.20250302T130000.L2.OC_AOP.V3_2.nc';
    await swath(archive, '2025-03-02T13:00', { sensor: 'pace-oci', name, south: 0, west: 0 });
    const nasa = await serve(archive);
    const flags = { store: scratch(), sensor: 'pace-oci' };
    const { products } = await reprocess(
      { ...flags, period: '2025-03-02', resolution: '1deg', products: '', variables: 'Kd_490,par' },
      nasa.onSharedWorker,
    );
    expect(products.map(({ path, product }) => openInXarray(path, [product]).cells)).toMatchObject([
      [{ lat: 0.5, lon: 0.5, Kd_490: 0.125 }],
      [{ lat: 0.5, lon: 0.5, par: 40 }],
    ]);
    expect(nasa.served()).not.toContain(name);

    const { checks } = await start('doctor', flags, nasa.withToken).ended;
    const statuses = Object.fromEntries(checks.map(({ name, status }) => [name, status]));
    expect(statuses).toMatchObject({ 'pace-oci.l3m.Kd_490': 'ok', 'pace-oci.l3m.par': 'ok' });
    expect(Object.keys(statuses)).not.toContain('pace-oci.l3b');
  });
});
