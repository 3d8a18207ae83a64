import { copyFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parsePeriods } from '@nearblue/core/periods';
import { writeTinySwaths } from '@nearblue/simulator';
import { startStandIn } from '@nearblue/simulator/stand-in';
import { createStore } from '@nearblue/store';
import { scratchFolders } from '@nearblue/testing';
import { earthdataSettings } from '@nearblue/transfer/earthdata';
import { downloadTasks, findGranules } from './index';

const scratch = scratchFolders();
const swathsOn = (folder, days) =>
  writeTinySwaths(
    folder,
    days.map((day) => Date.parse(`2010-${day}T13:00Z`)),
  );

async function find({ period = '2010-03', ...settings }) {
  const store = await createStore(scratch());
  const job = {
    settings: {
      ...{ store: store.localFolder, sensor: 'modis-aqua', retrievePer: 'period' },
      ...{ allowFlags: [], maxFailedShare: 0.2, methods: [] },
      ...settings,
    },
    period: parsePeriods(period)[0],
    subject: { products: ['reflectance'] },
  };
  return findGranules(store, job, {
    say: () => undefined,
    signal: new AbortController().signal,
    inspect: (request) => downloadTasks.inspectFiles(store, request),
  });
}

describe('in a folder', () => {
  test("each of the period's observations counts once, in the order of its days", async () => {
    const source = scratch();
    const [late, early] = await swathsOn(source, ['03-25', '03-02', '04-02']);
    copyFileSync(early, early.replace('.nc', ' (1).nc'));
    renameSync(late, join(source, '0 renamed.nc'));
    const { scenes, report, refusal } = await find({ source });
    expect([refusal, scenes.map(({ files }) => basename(files[0].path))]).toEqual([
      undefined,
      [basename(early), '0 renamed.nc'],
    ]);
    expect(report.skipped).toMatchObject([{ reason: expect.stringContaining('duplicate') }]);
  });

  test('the period is refused once more than the allowed share has failed', async () => {
    const source = scratch();
    const files = await swathsOn(source, ['03-02', '03-03', '03-04', '03-05']);
    writeFileSync(files[3], '<!DOCTYPE html><html><title>Earthdata Login</title></html>');
    const { report, refusal } = await find({ source, maxFailedShare: 0.25 });
    expect([refusal, report.failed]).toEqual([
      undefined,
      [{ file: files[3], reason: expect.stringContaining('web page') }],
    ]);
    expect((await find({ source, maxFailedShare: 0.24 })).refusal).toContain('1 of 4 granules');
  });
});

describe('at Earthdata', () => {
  let nasa;
  beforeAll(async () => {
    const archive = scratch();
    await swathsOn(archive, ['03-03', '03-04', '03-05', '03-14', '03-15', '03-16']);
    nasa = await startStandIn(archive);
  });
  afterAll(() => nasa.close());

  test.each([
    [
      { period: '2001-03' },
      /the dates emptied the search: MODISA_L2_OC runs from 2010-03-03 to 2010-03-16.*Check --period/,
    ],
    [
      { bbox: [100, -40, 110, -30] },
      /--bbox emptied the search: MODISA_L2_OC has 6 granules for those days.*Check --bbox/,
    ],
    [
      { level: 'l3b' },
      /the collection name emptied the search: CMR has no granule in MODISA_L3b_RRS.*Set modis-aqua\.l3b/,
    ],
  ])('zero hits say which filter emptied the search: %j', async (more, message) => {
    const earthdata = earthdataSettings(nasa.settings);
    const { refusal } = await find({ source: 'earthdata', level: 'l2', earthdata, ...more });
    expect(refusal).toMatch(message);
  });
});
