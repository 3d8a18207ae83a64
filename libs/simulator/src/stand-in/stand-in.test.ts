import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWith, reference, ROOT, scratchFolders } from '@nearblue/testing';
import { startStandIn } from './index';

const scratch = scratchFolders();
const recorded = (name) => JSON.parse(readFileSync(reference(`satellite/cmr/${name}`), 'utf8'));

/** The path and type of every value in a document. */
function shapeOf(value, path = '') {
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) =>
    shapeOf(inner, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
}

describeWith('data')('the stand-in', () => {
  test('gives no field and no header that the recorded answers lack, and names a record as they do', async () => {
    const [map] = recorded('earthaccess_results_sample_l3.json');
    const real = [...recorded('earthaccess_results_sample_l2.json'), map].map(
      (item) => item.render_dict,
    );
    const page = recorded('podaac_page_with_checksums.umm.json');
    const known = new Set(shapeOf({ ...page, items: [...page.items, ...real] }));

    const folder = scratch();
    for (const { umm } of real)
      writeFileSync(join(folder, umm.DataGranule.Identifiers[0].Identifier), 'x');
    const nasa = await startStandIn(folder, { checksums: true });
    nasa.holdings[0].corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ];
    const search = (name) =>
      fetch(`${nasa.origins.cmr}/search/granules.umm_json?short_name=${name}`);
    const [full, empty] = [await search('PACE_OCI_L2_AOP'), await search('PACE_OCI_L3M_RRS')];
    const [ours, none] = [await full.json(), await empty.json()];
    await nasa.close();

    expect(shapeOf(ours).filter((field) => !known.has(field))).toEqual([]);
    expect(ours.items.map(({ umm }) => umm.GranuleUR)).toEqual(
      real.slice(0, 3).map(({ umm }) => umm.GranuleUR),
    );
    expect({ ...none, took: 0 }).toEqual({ ...recorded('no_hits.umm.json'), took: 0 });
    const cmrHeaders = (names) =>
      names
        .map((name) => name.toLowerCase())
        .filter((name) => name.startsWith('cmr-'))
        .sort();
    expect([full, empty].map(({ headers }) => cmrHeaders([...headers.keys()]))).toEqual(
      Object.values(recorded('recorded_headers.json')).map(({ headers }) =>
        cmrHeaders(Object.keys(headers)),
      ),
    );
  });
});

test('the stand-in runs on its own, with faults, and prints the settings that reach it', async () => {
  const child = spawn(process.execPath, [
    join(ROOT, 'dist/stand-in.js'),
    scratch(),
    '--fault',
    'cmr-503:1',
  ]);
  const [printed] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
  const search = async () =>
    (await fetch(`${/CMR=(\S+)/.exec(printed)[1]}/search/granules.umm_json?short_name=X`)).status;
  try {
    expect([await search(), await search()]).toEqual([503, 200]);
  } finally {
    child.kill();
  }
});
