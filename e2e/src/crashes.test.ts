// Each test starts from a published month, and builds it again with more granules while something breaks.
import { mkdtempSync, rmdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { getPriority, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isComplete } from '@nearblue/publish';
import { TINY_SWATH } from '@nearblue/simulator';
import { startStandIn } from '@nearblue/simulator/stand-in';
import { readPointer, storeAt } from '@nearblue/store';
import { seededRandom } from '@nearblue/science/synthesis';
import { BUCKET, describeWith, scratchFolders, SEEDED, startS3 } from '@nearblue/testing';
import { Client, Connection } from '@temporalio/client';
import { breakableS3, breakableTemporal, smallDisk } from './breakable';
import { expectSameValues, openInXarray, reprocess, start } from './cli';
import { swathsOn, TINY, upload } from './operator';
import { useSharedWorker } from './shared-worker';

const scratch = scratchFolders();
useSharedWorker();
const DATES = ['02', '03', '04', '05', '13', '14', '15', '16', '23', '24', '25', '26'].map(
  (date) => `2010-03-${date}`,
);
const PRODUCTS = ['reflectance', 'attenuation'];
const JOB = { ...TINY, period: '2010-03', products: PRODUCTS.join(), threads: 1 };
const SEED = Number(process.env.NEARBLUE_CRASH_SEED ?? SEEDED.seed);
/** Fewer than an undisturbed run makes, which the first test checks. */
const WRITES = 120;
const TIMEOUT_MS = 900_000;

const probe = mkdtempSync(join(tmpdir(), 'nearblue-'));
const mayMount = Boolean(smallDisk(probe)?.());
rmdirSync(probe);

describeWith('python')(`nothing is lost (seed ${SEED})`, () => {
  let s3, nasa, before, undisturbed, source;
  beforeAll(async () => {
    s3 = await startS3();
    Object.assign(process.env, s3.env);
    nasa = await startStandIn(scratch());
    const folder = scratch();
    before = await storeAt(scratch());
    await swathsOn(folder, DATES.slice(0, 1));
    await reprocess({ ...JOB, source: folder, store: before.localFolder });
    source = `s3://${BUCKET}/mirror`;
    await upload(source, await swathsOn(folder, DATES));
    undisturbed = await reprocess({ ...JOB, source: folder, store: scratch() });
  }, TIMEOUT_MS);
  afterAll(() => Promise.all([s3.stop(), nasa.close()]));

  /** Follows the pointers all along, as a scientist's program would, and gives what it saw. */
  function reader(store, changes) {
    const [seen, done] = [new Set(), new AbortController()];
    const look = async () => {
      for (const product of PRODUCTS) {
        const folder = `products/${product}/${TINY.sensor}/1deg_0E_0N_2E_2N_simulated/${JOB.period}`;
        const { key } = await readPointer(store, folder);
        seen.add((await isComplete(store, { folder, key })) ? key : 'partial');
      }
    };
    const reading = (async () => {
      // Most of a test is spent in waiting for a timeout, with nothing new to see.
      for (let last; !done.signal.aborted; await sleep(500)) {
        const now = changes();
        if (now !== last) await look().catch((error) => seen.add(error));
        last = now;
      }
    })();
    return async () => {
      done.abort();
      await reading;
      await look();
      return [...seen];
    };
  }

  /** `disturb` gives the run that finished. Every process has a cache of its own. */
  async function survive(name, disturb, location = `s3://${BUCKET}/${name}`) {
    const [temporal, gate] = [
      await breakableTemporal(scratch()),
      await breakableS3(s3.env.AWS_ENDPOINT_URL),
    ];
    const store = await storeAt(location);
    for (const key of ['nearblue-store.json', ...(await before.list('products'))])
      await store.put(key, await before.get(key));
    const changes = () => (location.startsWith('s3:') ? gate.changes : Date.now());
    const [stopReading, processes] = [reader(store, changes), []];
    const env = () => ({
      ...nasa.env,
      ...gate.env,
      TEMPORAL_ADDRESS: temporal.address,
      NEARBLUE_CACHE: scratch(),
    });
    const spawn = (command, flags) => {
      const started = start(command, flags, env());
      // So many at once must not starve the suite that runs beside this one.
      setPriority(started.child.pid, Math.min(19, getPriority() + 5));
      processes.push(started);
      return started;
    };
    const { uniform } = seededRandom(SEED + name.length);
    const flags = { ...JOB, source, store: location };
    try {
      const run = await disturb({
        temporal,
        gate,
        command: (more = {}) => spawn('reprocess', { ...flags, ...more }),
        worker: (queues) => spawn('worker', { queues, threads: 1 }),
        /** One of `count` random points in the run, each after the last. */
        point: (count, { ended }) =>
          Promise.race([
            gate.after(1 + Math.floor((uniform() * WRITES) / count)),
            ended.then(({ stderr }) => Promise.reject(new Error(`It ended too soon:\n${stderr}`))),
          ]),
      });
      expect(run).toMatchObject({ code: 0, granules: { used: DATES.length, failed: 0 } });
      const seen = await stopReading();
      expect(seen).toEqual(
        Array(2 * PRODUCTS.length).fill(expect.stringMatching(/^[0-9a-f]{20}$/)),
      );
      expectSameValues(run, undisturbed, s3.env);
    } finally {
      await stopReading();
      for (const { child } of processes) child.kill('SIGKILL');
      await Promise.all([temporal.kill(), ...processes.map(({ ended }) => ended)]);
      gate.close();
    }
  }

  const killed = ({ child, ended }) => (child.kill('SIGKILL'), ended);

  test.concurrent(
    'by four workers that share only Temporal and S3, for two identical commands, which do the work once',
    () =>
      survive('apart', async ({ temporal, gate, command, worker }) => {
        const workers = ['io', 'io', 'cpu', 'cpu'].map(worker);
        await Promise.all(workers.map(({ said }) => said(/working on the queues/)));
        const runs = await Promise.all([1, 2].map(() => command({ 'no-worker': true }).ended));
        expect(runs[1].products.map(({ path }) => path)).toEqual(
          runs[0].products.map(({ path }) => path),
        );
        expect(gate.writes).toBeGreaterThan(WRITES);
        const connection = await Connection.connect({ address: temporal.address });
        const { count } = await new Client({ connection }).workflow.count(
          'WorkflowType="sumBatch"',
        );
        await connection.close();
        expect(count).toBe(3);
        // The others are compared with this, cell by cell.
        const { cells } = openInXarray(undisturbed.products[0].path, ['nobs']);
        expect(cells.reduce((sum, { nobs }) => sum + nobs, 0)).toBe(
          DATES.length * TINY_SWATH.pixels,
        );
        return runs[0];
      }),
    TIMEOUT_MS,
  );

  test.concurrent(
    'when a worker is killed at three random points',
    () =>
      survive('worker', async ({ command, worker, point }) => {
        const run = command({ 'no-worker': true });
        for (let kill = 0; kill < 3; kill++) {
          const victim = worker('io,cpu');
          await point(3, run);
          await killed(victim);
        }
        worker('io,cpu');
        return run.ended;
      }),
    TIMEOUT_MS,
  );

  test.concurrent(
    'when the command is killed at two random points',
    () =>
      survive('command', async ({ command, point }) => {
        for (let kill = 0; kill < 2; kill++) {
          const victim = command();
          await point(2, victim);
          await killed(victim);
        }
        return command().ended;
      }),
    TIMEOUT_MS,
  );

  test.concurrent(
    'when the Temporal server is killed, and then S3 is out',
    () =>
      survive('both servers', async ({ temporal, gate, command, point }) => {
        const first = command();
        await point(2, first);
        await temporal.kill();
        const outage = gate.after(WRITES / 4).then(async () => {
          gate.down = true;
          await sleep(5000);
          gate.down = false;
        });
        await temporal.start();
        const run = await first.ended;
        const last = run.code === 0 ? run : await command().ended;
        await outage;
        expect(gate.dropped).toBeGreaterThan(0);
        return last;
      }),
    TIMEOUT_MS,
  );

  test.concurrent(
    'when S3 stays out for longer than a run waits',
    () =>
      survive('outage', async ({ gate, command, point }) => {
        const first = command();
        await point(1, first);
        gate.down = true;
        expect(await first.ended).toMatchObject({
          code: 1,
          errors: [expect.stringMatching(/S3 at .* finished work is kept/)],
        });
        gate.down = false;
        return command().ended;
      }),
    TIMEOUT_MS,
  );

  (mayMount ? test : test.skip)(
    `when the disk fills${mayMount ? '' : ' (skipped: no right to mount one)'}`,
    async () => {
      const disk = scratch();
      const unmount = smallDisk(disk);
      const fill = async ({ command }) => {
        const { bavail, bsize } = statfsSync(disk);
        // Enough for the sums, and for a part of the product.
        writeFileSync(join(disk, 'ballast'), Buffer.alloc((bavail - 45) * bsize));
        expect(await command().ended).toMatchObject({
          code: 1,
          errors: [expect.stringMatching(/is full\. Free some space/)],
        });
        rmSync(join(disk, 'ballast'));
        return command().ended;
      };
      await survive('disk', fill, join(disk, 'store')).finally(unmount);
    },
    TIMEOUT_MS,
  );
});
