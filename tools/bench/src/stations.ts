// Times `retrieve` on long simulated tables, and matchups in one granule.
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { referencePath } from '@nearblue/core/assets';
import { flagMask, MATCHUP_FLAGS, openSwath, scanTimes } from '@nearblue/satellite/granules';
import { extractFrom, PROTOCOLS } from '@nearblue/matchup';
import { readValues, withNetcdf } from '@nearblue/satellite/netcdf';
import { thinned } from '@nearblue/science/statistics';
import { seededRandom } from '@nearblue/science/synthesis';
import { bestMs, timeCommand } from './command';
import { SENSOR, swaths } from './swaths';

const GRANULE = 'satellite/l2/A2007145181500.L2_LAC_OC.x.nc';
const MANY_STATIONS = 10_000;
const BANDS_NM = [410, 443, 486, 551, 671];

function* simulatedRows(count: number) {
  const { uniform } = seededRandom(1);
  yield `station,time,lat,lon,${BANDS_NM.map((nm) => `Rrs${nm}`).join()}\n`;
  for (let from = 0; from < count; from += 1000) {
    yield Array.from({ length: 1000 }, (_, i) => {
      const Rrs = BANDS_NM.map((nm) =>
        ((0.0002 + 0.011 * Math.exp(-(((nm - 410) / 95) ** 2))) * (0.9 + 0.2 * uniform())).toFixed(
          6,
        ),
      );
      return `s${from + i},${new Date(1.3e12 + 1000 * (from + i)).toISOString()},${(60 * uniform()).toFixed(4)},${(90 * uniform()).toFixed(4)},${Rrs.join()}\n`;
    }).join('');
  }
}

async function timeMatchups(label: string, path: string, sensor: string): Promise<void> {
  const clear = await withNetcdf(path, (file) => {
    const swath = openSwath(file);
    const [lat, lon, times] = [
      readValues(swath.latitude),
      readValues(swath.longitude),
      scanTimes(file),
    ];
    const mask = flagMask(swath.flags(), MATCHUP_FLAGS);
    const all = Array.from(swath.flags().read()).flatMap((flags, i) =>
      flags & mask
        ? []
        : [{ row: i, lat: lat[i], lon: lon[i], timeMs: times[Math.floor(i / swath.pixels)] }],
    );
    // Kept whole, they would add to the garbage collector's time in every figure.
    return thinned(all, MANY_STATIONS);
  });
  const job = {
    stations: '',
    protocol: PROTOCOLS[0],
    settings: { store: '', source: '', sensor },
  };
  const { variables } = await extractFrom([{ path }], [], job);
  const readMs = await bestMs(5, () =>
    withNetcdf(path, (file) => {
      const swath = openSwath(file);
      for (const variable of [
        swath.latitude,
        swath.longitude,
        swath.flags(),
        ...variables.map(({ name }) => swath.planes.get(name)?.variable),
      ])
        if (variable) readValues(variable);
    }),
  );
  console.log(
    `one read of the positions, flags and ${variables.length} variables of ${label}: ${readMs} ms`,
  );
  for (const count of [10, MANY_STATIONS])
    console.log(
      `${count} stations on its valid pixels: ${await bestMs(5, () => extractFrom([{ path }], thinned(clear, count), job))} ms`,
    );
}

export async function benchStations(scratch: string): Promise<void> {
  const input = join(scratch, 'spectra.csv');
  for (const rows of [250_000, 1_000_000, 4_000_000]) {
    await writeFile(input, simulatedRows(rows));
    for (const format of rows === 1_000_000 ? ['csv', 'arrow', 'sb'] : ['csv'])
      timeCommand(`retrieve, ${rows} simulated rows to .${format}`, [
        'retrieve',
        input,
        '--out',
        join(scratch, `out.${format}`),
      ]);
  }
  await timeMatchups(
    'a simulated whole granule',
    join(await swaths(join(scratch, 'whole'), 1), '0.nc'),
    SENSOR.id,
  );
  if (existsSync(referencePath(GRANULE)))
    await timeMatchups(GRANULE, referencePath(GRANULE), 'modis-aqua');
  else console.log(`skipped: no ${referencePath(GRANULE)}`);
}
