// Quick checks of the settings against the servers, with one try each.
import { tmpdir } from 'node:os';
import { messageOf } from '@nearblue/core/errors';
import { DAY_MS, isoDateAt } from '@nearblue/core/periods';
import { memoryStore, type Store } from '@nearblue/store';
import { countOf } from '@nearblue/core/text';
import { probe } from '../index';
import { openCmr, type Cmr } from './cmr';
import { collectionSettings, collectionsOf, isSideline } from './collections';
import { expiryOf, readLogin } from './login';
import { absenceOf, lastDayOf } from './no-hits';
import { loginRefused } from './refusals';
import { routeTo } from './route';
import type { EarthdataSettings } from './settings';
import type { Listing } from './umm';

export interface Check {
  name: string;
  status: 'ok' | 'warning' | 'failed';
  detail: string;
}

const QUIET = { say: () => undefined };
const WEEK_MS = 7 * DAY_MS;

/** A check fails by throwing. */
export async function check(
  name: string,
  test: () => Promise<string | Omit<Check, 'name'>>,
): Promise<Check> {
  try {
    const found = await test();
    return typeof found === 'string' ? { name, status: 'ok', detail: found } : { name, ...found };
  } catch (error) {
    return { name, status: 'failed', detail: messageOf(error) };
  }
}

function checkCollection(
  cmr: Cmr,
  setting: string,
  settings: EarthdataSettings,
  found: Listing[],
): Promise<Check> {
  return check(setting, async () => {
    const collections = collectionsOf(setting, settings.collections);
    const [own, ...twins] = await Promise.all(
      collections.map((collection) => cmr.peek({ collection })),
    );
    if (!own.listing) {
      const { detail } = await absenceOf(cmr, collections[0]);
      if (isSideline(setting)) return { status: 'warning', detail };
      throw new Error(detail);
    }
    found.push(own.listing);
    const nrt = twins
      .map(({ listing }) => (listing ? `; NRT to ${lastDayOf(listing)}` : '; no NRT'))
      .join('');
    return `${collections[0].name} ${own.listing.version}: ${countOf(own.hits, 'granule')}, to ${lastDayOf(own.listing)}${nrt}`;
  });
}

/** Takes the first bytes of a granule, by the way that a run would. */
function checkLogin(
  store: Store,
  settings: EarthdataSettings,
  granule: Listing | undefined,
): Promise<Check> {
  return check('login', async () => {
    const login = readLogin(settings);
    if (login.kind === 'none')
      throw loginRefused({ settings, login }, 'a folder or a mirror needs none');
    if (!granule)
      return {
        status: 'warning',
        detail: `found in ${login.from}, but not tried, as no granule was found to try it on`,
      };
    const { source, retry } = routeTo(store, granule, settings, QUIET);
    await probe(source, retry).catch((error: unknown) => {
      throw new Error(`${granule.name}: ${messageOf(error)}`);
    });

    const expiry = expiryOf(login);
    return {
      status: expiry && expiry.getTime() < Date.now() + WEEK_MS ? 'warning' : 'ok',
      detail: `${login.from} opened ${granule.name} at ${retry.host}${expiry ? `; the token ends on ${isoDateAt(expiry.getTime())}` : ''}`,
    };
  });
}

/** The login, then each collection of the sensors. */
export async function checkEarthdata(
  given: EarthdataSettings,
  sensors: readonly string[],
): Promise<Check[]> {
  const settings = { ...given, attempts: 1, stallSeconds: Math.min(given.stallSeconds, 8) };
  const store = memoryStore(tmpdir());
  const cmr = openCmr(store, settings, QUIET);
  const names = [...collectionSettings(settings.collections).keys()]
    .filter((name) => sensors.includes(name.split('.')[0]))
    .sort();
  const reached = await check('CMR', async () => {
    await cmr.peek({ collection: collectionsOf(names[0], settings.collections)[0] });
    return `${settings.cmr} answers`;
  });
  const found: Listing[] = [];
  const collections =
    reached.status === 'ok'
      ? await Promise.all(names.map((name) => checkCollection(cmr, name, settings, found)))
      : [];
  return [
    reached,
    await checkLogin(store, settings, found.sort((a, b) => a.size - b.size).at(0)),
    ...collections,
  ];
}
