// Whether a record is current.
import { DamagedError, InputError, messageOf } from '@nearblue/core/errors';
import { gridName } from '@nearblue/core/grid';
import { countOf } from '@nearblue/core/text';
import { EARTHDATA, type RecordSpec } from '@nearblue/jobs';
import {
  checkCube,
  listRecords,
  rangeName,
  readSpec,
  recordFolder,
  requireSpec,
  sumsKey,
  zarrOf,
  type BlockInputs,
  type SensorSums,
} from '@nearblue/record';
import { keyOf, readKnownDamage, type Store } from '@nearblue/store';
import { inWords, ofBathymetry, type Cause } from '../status/causes';
import { UNREACHED } from '../status/sources';
import type { ProductStatus, Survey } from '../status/status';
import { failureOf } from './failures';
import { lookAtAll, type Search } from './search';
import { planCubes, storedInputs, type PlannedCube } from './plan';
import { settingsOfRecord, toPresent, withSettings } from './settings';

export interface RecordStatus {
  name: string;
  /** With the operator's changes. Nothing, if it cannot be read. */
  spec?: RecordSpec;
  needsSource: boolean;
  products: (ProductStatus & { record: string })[];
}

function ofGranules(
  subject: string | undefined,
  before: readonly BlockInputs[],
  now: readonly BlockInputs[],
): Cause[] {
  const idOf = ({ sensor, period }: SensorSums) => `${sensor} ${period}`;
  const [was, is] = [before, now].map((blocks) =>
    blocks.flatMap(({ sums }) => sums).filter((one) => one.subject === subject),
  );
  const known = new Map(was.map((one) => [idOf(one), sumsKey(one)]));
  const kinds = {
    'new granules': is.filter((one) => !known.has(idOf(one))).map(idOf),
    'revised granules': is
      .filter((one) => (known.get(idOf(one)) ?? sumsKey(one)) !== sumsKey(one))
      .map(idOf),
    'failed granules': [
      ...is.filter(({ failed }) => failed > 0).map(idOf),
      ...now.flatMap(({ refusals }) => refusals.map(({ message }) => message)),
    ],
  };
  return Object.entries(kinds).flatMap(([kind, names]) =>
    names.length > 0
      ? {
          kind: kind as Cause['kind'],
          detail: `${names[0]}${names.length > 1 ? ` and ${names.length - 1} more` : ''}`,
          needsSource: true,
        }
      : [],
  );
}

function ofMaking(
  { version: wanted, versions, works, findings }: PlannedCube,
  bathymetry: { path?: string; isAsked: boolean },
  methods: readonly string[],
): Cause[] {
  const published = versions?.current;
  if (!published) return [{ kind: 'settings', detail: 'it has not been published yet' }];
  const models = Object.entries(wanted.models).flatMap(([name, id]): Cause[] =>
    (published.models[name] ?? id) === id
      ? []
      : [{ kind: 'model', detail: `${name} was ${published.models[name]}, and is now ${id}` }],
  );
  const kind = bathymetry.isAsked ? 'settings' : 'algorithm';
  const named = [
    ...models,
    ...ofBathymetry(kind, published.bathymetry, wanted.bathymetry, bathymetry.path),
  ];
  const defaults = Object.entries(wanted.wanted).flatMap(([name, options]): Cause[] => {
    const method = options?.method;
    const was = published.wanted[name]?.method ?? method;
    return was === method || methods.includes(method ?? '')
      ? []
      : [{ kind: 'algorithm', detail: `the method of ${name} was ${was}, and is now ${method}` }];
  });
  named.push(...defaults);
  const chosen = ({ wanted: options, sensors, reference, first }: typeof wanted) =>
    keyOf([defaults.length > 0 || options, sensors, reference, first]);
  if (chosen(published) !== chosen(wanted))
    named.push({ kind: 'settings', detail: 'its methods, sensors or first period have changed' });
  if (named.length > 0) return named;
  if (published.key !== wanted.key)
    return [{ kind: 'algorithm', detail: 'a step behind it has a new version' }];
  const isBehind =
    published.content !== wanted.content || (works.length > 0 && findings.length === 0);
  return isBehind ? [{ kind: 'new granules', detail: 'the store holds inputs that it lacks' }] : [];
}

async function surveyRecord(store: Store, name: string, survey: Survey): Promise<RecordStatus> {
  const stored = await requireSpec(store, name);
  const settings = settingsOfRecord(stored, survey);
  const spec = withSettings(stored, settings);
  const [before, notes] = [await storedInputs(store, stored, true), [] as string[]];
  const looks =
    survey.looks === 'slow' ||
    (survey.looks === 'quick' && settings.source !== EARTHDATA && !settings.air);
  if (!looks) notes.push('its source is compared only by --refresh');
  const search: Search = {
    spec: spec.open ? toPresent(spec) : spec,
    settings: { ...settings, dryRun: true },
    look: 'all',
  };
  const found = looks
    ? await lookAtAll(store, search, survey.inspect).catch(
        (error: unknown) => void notes.push(`${UNREACHED}: ${messageOf(error)}`),
      )
    : undefined;
  const now = found?.map(({ inputs }) => inputs) ?? before;
  const nrt = before.flatMap(({ sums }) => sums).reduce((count, one) => count + one.nrt, 0);
  if (nrt > 0) notes.push(`made of ${countOf(nrt, 'near-real-time file')}`);

  const { damage } = await readKnownDamage(store);
  const path = spec.asked.bathymetry;
  const status: RecordStatus = { name, spec, needsSource: false, products: [] };
  for (const cube of (await planCubes(store, spec, before, false)).cubes) {
    const { folder, versions } = cube;
    const version = versions?.current ?? cube.version;
    const known = damage.find(({ unit }) => unit === folder);
    const checked =
      known || survey.looks === 'slow'
        ? await checkCube(store, folder, (key) => key === known?.key)
        : undefined;
    const causes = [
      ...(await failureOf(store, name)),
      ...ofMaking(cube, { path, isAsked: path !== stored.asked.bathymetry }, settings.methods),
      ...ofGranules(version.subject, before, now),
      ...(checked?.damage
        .slice(0, 1)
        .map(({ finding }): Cause => ({ kind: 'damaged', detail: finding })) ?? []),
    ];
    if (!(survey.filter?.products?.includes(version.product) ?? true)) continue;
    status.needsSource ||= causes.some((cause) => cause.needsSource);
    status.products.push({
      ...{
        record: name,
        product: version.product,
        sensor: version.sensors.join('+'),
        period: rangeName(version),
        grid: gridName(version.grid),
      },
      ...{
        path: store.locate(zarrOf(folder)),
        state: causes.length > 0 ? 'stale' : 'current',
        causes: causes.map(inWords),
      },
      notes: [...notes, ...(versions?.rolledBack ? ['rolled back'] : [])],
      simulated: version.attributes.simulated === 'true',
      ...{
        key: versions?.current.content,
        previous: versions?.previous?.content,
        publishedAt: versions?.publishedAt,
      },
    });
  }
  return status;
}

/** A filter of periods leaves every record out, and one of a sensor keeps those that have it. */
export async function surveyRecords(store: Store, survey: Survey): Promise<RecordStatus[]> {
  const { sensor, periods } = survey.filter ?? {};
  const found: RecordStatus[] = [];
  for (const name of periods ? [] : await listRecords(store)) {
    try {
      if (!sensor || (await readSpec(store, name))?.sensors.includes(sensor))
        found.push(await surveyRecord(store, name, survey));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const place = {
        record: name,
        product: '',
        sensor: '',
        period: '',
        grid: '',
        path: store.locate(recordFolder(name)),
      };
      const causes = [
        inWords({
          kind: 'damaged',
          detail: `${error instanceof DamagedError ? error.finding : error.message}. Run "nearblue record ${name}"`,
        }),
      ];
      found.push({
        name,
        needsSource: true,
        products: [{ ...place, state: 'stale', causes, notes: [] }],
      });
    }
  }
  return found;
}
