// Damaged HDF5 files give their true values, h5wasm's values or a BadFileError, in bounded time and memory.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadH5wasm } from '@nearblue/satellite/netcdf';
import { seededRandom } from '@nearblue/science/synthesis';
import { describeWith, python, ROOT, scratchFolders, SEEDED } from '@nearblue/testing';
import { mutate, structuresOf } from './mutate';

const MUTATIONS = Number(process.env.NEARBLUE_MUTATIONS ?? 200);
const SEED = Number(process.env.NEARBLUE_MUTATION_SEED ?? SEEDED.seed);
/** Only a net for a hang: a file takes a few hundredths of a second. */
const HANG_MS = 30_000;
const MOST_BYTES = 2 ** 29;

const scratch = scratchFolders();

/** One process reads file after file, as a worker does, until one of them ends it. */
function reader(readPath) {
  let child;
  const stop = () => void (child?.kill('SIGKILL'), (child = undefined));
  afterAll(stop);
  return async (path, variables) => {
    child ??= fork(join(ROOT, 'dist/mutated.js'), { execArgv: [], stdio: 'ignore' });
    child.send({ path, variables, readPath });
    const done = new AbortController();
    const timer = setTimeout(() => done.abort(), HANG_MS);
    const [answer] = await Promise.race(
      ['message', 'exit'].map((event) => once(child, event, done)),
    ).catch(() => ['a hang']);
    clearTimeout(timer);
    done.abort();
    if (answer?.peakBytes < MOST_BYTES) return answer.found;
    stop();
    return { file: `ended with ${answer?.peakBytes ? 'too much memory' : answer}` };
  };
}

/** The oldest format has no checksums. The newest has four more kinds of chunk index. */
async function writeWithH5wasm(libver) {
  const path = join(scratch(), 'file.h5');
  const file = new (await loadH5wasm()).File(path, 'w', { libver: [libver, 'latest'] });
  const data = Int16Array.from({ length: 24 * 27 }, (_, i) => i + 1);
  const layouts = {
    fixed: { chunks: [2, 4] },
    single: { chunks: [24, 27] },
    growing: { chunks: [6, 9], maxshape: [null, 27] },
    unbounded: { chunks: [6, 9], maxshape: [null, null] },
    uncompressed: { chunks: [6, 9], compression: undefined },
  };
  for (const [name, layout] of Object.entries(layouts))
    file
      .create_dataset({ name, data, shape: [24, 27], compression: 'gzip', ...layout })
      .create_attribute('scale_factor', 0.5);
  file.close();
  return path;
}

const FILES = {
  "NetCDF's own library": () =>
    python('write_fixtures.py', { kind: 'trees', folder: scratch() })[0],
  'HDF5 1.6': () => writeWithH5wasm('earliest'),
  'HDF5 1.10': () => writeWithH5wasm('v110'),
};

/** Whether nothing in a file can show this damage. Elsewhere even h5wasm's values will not do. */
const isUnguarded = (writer, what, key) =>
  /^(sparse|uncompressed) values|dimensions$/.test(key) ||
  /^link .* the chunk at/.test(what) ||
  (writer === 'HDF5 1.6' && !/^(bit|count) .* chunk TREE/.test(what));

describeWith('python')(`${MUTATIONS} mutations (seed ${SEED})`, () => {
  const [ours, h5wasm] = [reader('auto'), reader('h5wasm')];

  test.each(Object.keys(FILES))(
    'of a file as %s writes it',
    async (writer) => {
      const path = await FILES[writer]();
      const variables = JSON.parse((await ours(path, [])).list);
      const truth = await h5wasm(path, variables);
      expect(Object.values(truth).filter((one) => /^(refused|threw|ended)/.test(one))).toEqual([]);
      expect(await ours(path, variables)).toEqual(truth);

      const original = readFileSync(path);
      const [kinds, random] = [structuresOf(original), seededRandom(SEED)];
      const [faults, mutant] = [[], join(scratch(), 'mutant.nc')];
      let refusals = 0;
      for (let i = 0; i < MUTATIONS; i++) {
        const { bytes, what } = mutate(original, kinds, random);
        writeFileSync(mutant, bytes);
        const found = Object.entries(await ours(mutant, variables));
        if (found.some(([, one]) => one === 'refused')) refusals++;
        let theirs;
        for (const [key, one] of found) {
          if (one === truth[key] || one === 'refused') continue;
          const excused =
            !/^(threw|ended)/.test(one) &&
            isUnguarded(writer, what, key) &&
            one === (theirs ??= await h5wasm(mutant, variables))[key];
          if (!excused) faults.push(`${i}, ${what}: ${key} ${one}`);
        }
      }
      expect(faults).toEqual([]);
      expect(refusals).toBeGreaterThan(MUTATIONS / 3);
      // No damaged file has spoilt the library for the next.
      expect(await ours(path, variables)).toEqual(truth);
    },
    600_000 + MUTATIONS * 200,
  );
});
