// Each kind of thing that a store holds: how it is checked, and how it is mended.
import { posix } from 'node:path';
import { checkSums, removeStored } from '@nearblue/composite';
import type { Version } from '@nearblue/jobs';
import { checkVersion, inStoredOrder } from '@nearblue/publish';
import { checkCube, syncMetadata } from '@nearblue/record';
import {
  checkSealed,
  checkWithSidecar,
  getByContent,
  removeWithSidecar,
  withoutSidecar,
  type Checked,
  type Reads,
  type Store,
} from '@nearblue/store';
import { checkFields } from '@nearblue/store/fields';
import { checkCollection, mendCollection } from './catalog';
import { checkModel, restoreModel } from './models';
import { checkBackedUp, checkPointer, checkRecord, restore } from './records';

interface Kind {
  /** Matches the start of a key, up to the end of the unit that is checked and mended as a whole. */
  unit: RegExp;
  /** It may throw the first damage that it meets. */
  check(store: Store, unit: string, reads: Reads): Promise<Checked | undefined>;
  /** What can be done with no run: restoring it, or removing it so that runs make it again. */
  mend?: (store: Store, unit: string) => Promise<void>;
  /** What a run does about it. Left out, a run can do nothing. */
  outcome?: string;
  /** What is left to the user where `verify --repair` fails. */
  cure: string;
}

const PLACE = '^products(/[^/]+){4}';
const VERSION = new RegExp(`${PLACE}/[0-9a-f]{20}(?=/|$)`);

/** The version in whose folder a key lies. */
export function versionAround(key: string): Version | undefined {
  const folder = VERSION.exec(key)?.[0];
  return folder === undefined
    ? undefined
    : { folder: posix.dirname(folder), key: posix.basename(folder) };
}

const REPROCESS = 'Run "nearblue reprocess" for that product and period';
const BACKED_UP = { mend: restore, outcome: 'it is restored from its other copy, or made again' };
const CACHED = {
  mend: (store: Store, unit: string) => store.remove(unit),
  outcome: 'it is made again',
  cure: 'It only saves work, so delete it.',
};

async function checkTable(store: Store, key: string): Promise<undefined> {
  if (await store.has(key)) await getByContent(store, key);
}

/** A key is of the first that matches it. One of none is not nearblue's. */
const KINDS: Kind[] = [
  {
    ...BACKED_UP,
    unit: new RegExp(`${PLACE}/current\\.json$`),
    check: checkPointer,
    cure: `${REPROCESS}, or publish a version that is there with "nearblue rollback FOLDER --to KEY".`,
  },
  {
    ...BACKED_UP,
    unit: new RegExp(`${VERSION.source}/manifest\\.json$`),
    check: (store, key) => checkBackedUp(store, key, inStoredOrder),
    cure: `${REPROCESS}. If the version is not the published one, you may delete its folder.`,
  },
  {
    ...BACKED_UP,
    unit: /^models\/[^/]+\/[^/]+\/current\.json$/,
    check: (store, key) => checkBackedUp(store, key),
    cure: 'Restore it from a copy, or delete it with any backup beside it and promote the model again.',
  },
  {
    ...BACKED_UP,
    unit: /^.*\/(current|checksums)\.json$/,
    check: (store, key) => checkBackedUp(store, key),
    cure: 'Restore it from a copy, or run again the command that made its folder.',
  },
  {
    ...BACKED_UP,
    unit: /^records\/[^/]+\/(record|inputs\/[\w-]+|[^/]+\/(versions|blocks\/\d\/\d+))\.json$/,
    check: (store, key) => checkBackedUp(store, key),
    cure: 'Run "nearblue record" with the flags that made that record.',
  },
  {
    ...CACHED,
    unit: /^records\/[^/]+\/(offsets|trends\/[0-9a-f]{20})\/[0-9a-f]{20}(?=\/|$)/,
    check: checkSealed,
  },
  {
    unit: /^records\/[^/]+\/(?!inputs|offsets|trends)[^/.]+(?=\/(data\.zarr|blocks)\/|$)/,
    check: checkCube,
    mend: syncMetadata,
    outcome: 'its periods are written again',
    cure: 'Run "nearblue record" for that record, once its source can be read.',
  },
  {
    unit: /^models\/[^/]+\/[^/]+\/[0-9a-f]{16}(?=\/|$)/,
    check: checkModel,
    mend: restoreModel,
    cure: 'Restore the model from a copy with "nearblue models import", or train it again.',
  },
  {
    unit: new RegExp(`${VERSION.source}/validation/[0-9a-f]{20}(?=/|$)`),
    check: checkSealed,
    cure: `${REPROCESS} with the same --insitu, which makes the report again.`,
  },
  {
    unit: /^reports\/[a-z-]+-[0-9a-f]{20}(?=\/|$)/,
    check: checkSealed,
    cure: 'Run again the command that made the report, or delete its folder.',
  },
  {
    unit: VERSION,
    check: (store, unit, reads) =>
      checkVersion(store, { folder: posix.dirname(unit), key: posix.basename(unit) }, { reads }),
    outcome: 'its version is made again',
    cure: 'What made that version is gone or has changed. If it is the published one, "nearblue rerun" makes a new one; if not, you may delete its folder.',
  },
  {
    unit: /^(sums|scenes)\/[0-9a-f]{20}(?=\/|$)/,
    check: checkSums,
    mend: removeStored,
    outcome: 'its granules are summed again',
    cure: 'Sums only save work, so delete their folder.',
  },
  {
    // The promotion check would go on without these, so they are never removed.
    unit: /^training\/(measured\/[0-9a-f]{20}\.arrow|radiances\/.*\/held-out\.fields)$/,
    check: (store, key) => (key.endsWith('.arrow') ? checkTable : checkFields)(store, key),
    cure: 'It holds spectra that a model is scored on. Restore it from a copy, or run that "nearblue train" again.',
  },
  {
    ...CACHED,
    unit: /^(reports\/matchups\/tables|training\/phytoplankton)\/[0-9a-f]{20}\.arrow$/,
    check: checkTable,
  },
  {
    ...CACHED,
    unit: /^(fetched\/[^/]+|training\/simulated)\/[^./][^/]*$/,
    check: (store, key) => checkWithSidecar(store, key).finally(() => store.putAway(key)),
    mend: removeWithSidecar,
  },
  {
    unit: /^stac\/[^/]+_[^/]+_[^/]+(?=\/|$)/,
    check: checkCollection,
    mend: mendCollection,
    outcome: 'it is listed again',
    cure: 'Delete its folder, and run "nearblue catalog".',
  },
  { ...CACHED, unit: /^(atmosphere|spectra|training)\/.*\.fields$/, check: checkFields },
  {
    ...CACHED,
    unit: /^((atmosphere|catalogues|gates|plans|rejections|reports\/matchups|spectra|status)\/.*|(reports|training\/\w+)\/[0-9a-f]{20}(\/prepared)?)\.json$/,
    check: checkRecord,
  },
];

export interface Unit {
  kind: Kind;
  unit: string;
}

/** A backup is of its record's unit, and a sidecar of its file's. */
export function unitOf(member: string): Unit | undefined {
  const key = withoutSidecar(member).replace(/\.backup\.json$/, '.json');
  for (const kind of KINDS) {
    const unit = kind.unit.exec(key)?.[0];
    if (unit !== undefined) return { kind, unit };
  }
  return undefined;
}
