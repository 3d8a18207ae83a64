// Each kind of thing that a store holds: how it is checked, and how it is mended.
import { posix } from 'node:path';
import { checkSums, removeStored } from '@nearblue/composite';
import type { Version } from '@nearblue/jobs';
import { checkVersion, inStoredOrder } from '@nearblue/publish';
import { type Checked, type Reads, type Store } from '@nearblue/store';
import { checkFields } from '@nearblue/store/fields';
import { checkBackedUp, checkPointer, checkRecord, restore } from './records';

export interface Kind {
  /** Matches the start of a key, up to the end of the unit that is checked and mended as a whole. */
  unit: RegExp;
  /** It may throw the first damage that it meets. */
  check(store: Store, unit: string, reads: Reads): Promise<Checked | undefined>;
  /** What can be done with no run: restoring it, or removing it so that runs make it again. */
  mend?(store: Store, unit: string): Promise<void>;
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
  { ...CACHED, unit: /^(atmosphere|spectra)\/.*\.fields$/, check: checkFields },
  {
    ...CACHED,
    unit: /^((atmosphere|catalogues|gates|plans|rejections|spectra|status)\/.*|reports\/[0-9a-f]{20})\.json$/,
    check: checkRecord,
  },
];

export interface Unit {
  kind: Kind;
  unit: string;
}

/** A backup is of its record's unit. */
export function unitOf(member: string): Unit | undefined {
  const key = member.replace(/\.backup\.json$/, '.json');
  for (const kind of KINDS) {
    const unit = kind.unit.exec(key)?.[0];
    if (unit !== undefined) return { kind, unit };
  }
  return undefined;
}
