// The commands of the README, the tutorial and the guides, run as they are written, in one folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { cachePath } from '@nearblue/core/assets';
import { DAY_MS } from '@nearblue/core/periods';
import { findSensor } from '@nearblue/sensors';
import { writeDecades } from '@nearblue/simulator';
import { startStandIn } from '@nearblue/simulator/stand-in';
import { describeWith, PYTHON, ROOT, scratchFolders } from '@nearblue/testing';
import { CLI, ENV, readCsv } from './cli';
import { clearRrs, flatBottom, swath } from './granules';

const scratch = scratchFolders();
const COAST = { south: 27.5, west: -83.5, stepDeg: 0.01, size: 40 };

const blocksOf = (page) =>
  Array.from(
    readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n([^]*?)^```$/gm),
    ([, language, code]) => ({ language, code }),
  );

/** What NASA holds for these pages: a few years of two small boxes. All of it is simulated. */
async function writeArchive(folder) {
  const sensors = [
    { sensor: 'seawifs', months: '2009-01..2010-12', error: 1 },
    { sensor: 'modis-aqua', months: '2009-01..2012-12', error: 0 },
    { sensor: 'viirs-snpp', months: '2011-01..2012-12', error: 1 },
  ];
  await writeDecades(folder, {
    ...{ resolution: '9km', bbox: [-65, 31, -64, 32], months: '2009-01..2012-12' },
    ...{ sensors, trend: 0.1, seed: 1, filePerBand: true },
  });
  await swath(folder, '2007-05-25T18:15', COAST);
}

/** The files that a reader is taken to have. These waters are darker in the UV than the shipped model expects. */
async function writeOwnFiles(folder) {
  const bands = [360, 380, 400, ...findSensor('modis-aqua').bandsNm];
  const table = (times) =>
    [
      ['time,lat,lon', ...bands.map((nm) => `Rrs${nm}`)].join(),
      ...times.map((ms, i) => [
        ...[new Date(ms).toISOString(), COAST.south + 0.2, COAST.west + 0.2],
        ...bands.map((nm) => clearRrs(nm) * (0.8 + (i % 9) / 20)),
      ]),
    ].join('\n');
  const start = Date.parse('2007-05-25T18:00Z');
  writeFileSync(join(folder, 'cruise.csv'), table([start, start + 9 * DAY_MS]));
  mkdirSync(join(folder, 'cruises'));
  const times = Array.from({ length: 200 }, (_, i) => start + (i * DAY_MS) / 20);
  writeFileSync(join(folder, 'cruises/2007.csv'), table(times));
  await swath(folder, '2007-05-25T18:15', COAST);
  await flatBottom(join(folder, 'GEBCO.nc'), [-84, 27, -82, 29], 300);
}

describeWith('python')('the manual', () => {
  let nasa, home, folder;
  beforeAll(async () => {
    const archive = scratch();
    home = scratch();
    mkdirSync((folder = join(home, 'uv')));
    await Promise.all([writeArchive(archive), writeOwnFiles(folder)]);
    nasa = await startStandIn(archive, {});
  });
  afterAll(() => nasa.close());

  /** Runs some blocks in one shell, and gives what they print. */
  async function run(blocks, cwd = folder) {
    const script = [
      'shopt -s expand_aliases; set -euo pipefail',
      `trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT`,
      // The README makes its own.
      cwd === ROOT ? '' : `alias nearblue="'${process.execPath}' '${CLI}'"`,
      ...blocks.map(({ language, code }) =>
        language === 'python' ? `'${PYTHON}' - <<'PYTHON'\n${code}PYTHON` : code,
      ),
    ];
    expect(blocks.map(({ language }) => language).join()).toMatch(/^(,?(sh|python))+$/);
    const env = {
      ...{ ...ENV, ...nasa.env, EARTHDATA_TOKEN: nasa.account.token, INIT_CWD: undefined },
      ...{ HOME: home, NEARBLUE_CACHE: cachePath(), no_proxy: '127.0.0.1' },
      NODE_EXTRA_CA_CERTS: undefined,
    };
    const shell = spawn('bash', ['-c', script.join('\n')], { cwd, env });
    const [stdout, stderr, [code]] = await Promise.all([
      text(shell.stdout),
      text(shell.stderr),
      once(shell, 'close'),
    ]);
    if (code !== 0) throw new Error(`Exit code ${code}:\n${stderr.slice(-3000)}`);
    return stdout;
  }

  const written = (name) => readCsv(join(folder, name));

  test('goes from install to a trend in its README', async () => {
    // The package's own suite runs the demo, and this suite cannot run the tests.
    const [twoCommands, ...blocks] = blocksOf('README.md');
    expect(twoCommands.code).toMatch(/^npm start +#.*\nnpm test +#.*\n$/);
    expect(await run(blocks, ROOT)).toMatch(/Kd_380, 2009-01\.\..* percent a decade[^]*2011 +\d/);
  });

  const PAGES = {
    'tutorial.md': (printed) => {
      const depths = Array.from(printed.matchAll(/^\d+ +([\d.]+)$/gm), ([, depth]) =>
        Number(depth),
      );
      expect([3, 4]).toContain(1 + depths.indexOf(Math.min(...depths)));
      expect(printed).toMatch(/z10_380, .*: −\d/);
      expect(written('two-series.csv')).toHaveLength(2 * 144);
      // The demo ends with a trend map, its report and a site's series.
      const [html, picture] = [/HTML +(.*)/, /map +(\/.*)/].map((line) =>
        readFileSync(line.exec(printed)[1]),
      );
      expect(String(html)).toMatch(
        /SIMULATED.*Each sensor's offset.*The step that remains.*412 nm/s,
      );
      expect(picture.toString('latin1', 1, 4)).toBe('PNG');
      const series = written('nearblue-store/simulated/record/bermuda.csv');
      expect(
        series.filter(({ station, Kd_380 }) => station === 'Bermuda' && Kd_380 > 0).length,
      ).toBeGreaterThan(100);
    },
    'guides/site-trend.md': (printed) => {
      expect(printed).toMatch(/BATS +Kd_380 +percent a decade/);
      expect(written('station.csv').filter(({ Kd_380 }) => Kd_380 > 0)).toHaveLength(48);
    },
    'guides/cruise-matchups.md': () =>
      expect(written('matchups.csv').map((row) => row.matchup_status)).toEqual([
        'matched',
        'no_granule',
      ]),
    'guides/coastal-scene.md': (printed) => {
      expect(printed).toMatch(/^0\.0\d+$/m);
      expect(readdirSync(folder)).toEqual(expect.arrayContaining(['scene.png', 'day.tif']));
    },
    'guides/own-model.md': (printed) => expect(printed).toMatch(/uv-reflectance.*built/),
    'guides/team.md': (printed) => expect(printed).toContain('9 products, all current'),
  };

  test('has no guide that is not run', () =>
    expect(Object.keys(PAGES)).toEqual(
      expect.arrayContaining(
        readdirSync(join(ROOT, 'docs/guides')).map((name) => `guides/${name}`),
      ),
    ));

  test.each(Object.entries(PAGES))('does what %s says', async (page, check) =>
    check(await run(blocksOf(`docs/${page}`))),
  );
});
