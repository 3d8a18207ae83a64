// Which model an operation's arguments mean.
import { basename } from 'node:path';
import { choose, InputError, messageOf } from '@nearblue/core/errors';
import {
  currentEntry,
  filesAt,
  listModels,
  modelsIn,
  NO_MODEL,
  promotedEntry,
  type Entry,
  type ModelSource,
} from '@nearblue/models';
import { ALL_MODEL_NAMES, isRadianceModel, MODEL_NAMES } from '@nearblue/products';
import { findInstrument, findSensor } from '@nearblue/sensors';
import { isStore, STORE_MARKER, storeAt, type Store } from '@nearblue/store';
import type { Options } from '../caller';
import { storeOf } from '../options/values';

const ID = /^[0-9a-f]{4,16}$/i;

export const sensorOf = ({ sensor }: Options) =>
  sensor === undefined ? undefined : findInstrument(sensor).id;

/** Takes `ID`, `NAME`, `NAME ID`, or `NAME:ID` as products name their models. */
export function parseModel(words = ''): { name?: string; id?: string } {
  const parts = words ? words.trim().split(/[:\s]+/) : [];
  const [ids, names] = [true, false].map((isId) => parts.filter((part) => ID.test(part) === isId));
  const [name] = names.map((part) => choose('model', part, ALL_MODEL_NAMES));
  if (ids.length > 1) throw new InputError(`${words}: name one model.`);
  return { name: names.length > 0 ? name : undefined, id: ids.at(0)?.toLowerCase() };
}

/** The model with that id, or else the one in use for `sensor`. */
export async function findModel(
  store: Store,
  words: string | undefined,
  sensor: string | undefined,
): Promise<Entry> {
  const { name = MODEL_NAMES[0], id } = parseModel(words);
  if (!id) {
    if (sensor === undefined)
      throw new InputError(
        `--sensor is missing. Add it, as in "--sensor ${isRadianceModel(name) ? 'tropomi' : 'viirs-snpp'}", or give an id from "nearblue models list".`,
      );
    const slot = { name, sensor };
    if (!isRadianceModel(name))
      return currentEntry(store, { name, sensor: findSensor(slot.sensor).id });
    const promoted = await promotedEntry(store, slot);
    if (promoted) return promoted;
    throw new InputError(
      `No ${name} model is in use for ${slot.sensor}. Give an id from "nearblue models list", or run "nearblue train ${name}".`,
    );
  }
  const entries = await listModels(store, (error, folder) => {
    if (basename(folder).startsWith(id)) throw error;
  });
  const found = entries.filter(({ card }) => card.id.startsWith(id));
  if (found.length === 1) return found[0];
  throw new InputError(
    found.length > 1
      ? `${found.length} models have an id that starts with ${id}. Give more of it.`
      : `No model has an id that starts with ${id}. "nearblue models list" shows those of the store; check --store.`,
  );
}

export async function namedModel(options: Options): Promise<{ store: Store; entry: Entry }> {
  const store = await storeAt(storeOf(options));
  return { store, entry: await findModel(store, options.model, sensorOf(options)) };
}

/** A model, and the one that it would replace. */
export async function contestOf(store: Store, entry: Entry) {
  const inUse = await (entry.card.radiances ? promotedEntry : currentEntry)(store, entry.card);
  const [candidate, current] = [await filesAt(entry), inUse && (await filesAt(inUse))];
  return { candidate, current, previous: current?.card.id ?? NO_MODEL };
}

export function requireSensor({ card }: Entry, sensor: string | undefined): void {
  if (sensor !== undefined && sensor !== card.sensor)
    throw new InputError(
      `The model ${card.id} is for ${card.sensor}, not ${sensor}. Give --sensor ${card.sensor}, or another model.`,
    );
}

export function requireSpectral({ card }: Entry, what: string): void {
  if (card.radiances)
    throw new InputError(
      `${what} takes a model of reflectance, and ${card.id} is one of radiances. "nearblue models show" gives its scores, and "nearblue reprocess" its errors.`,
    );
}

/** Tables need no store, so one that is absent or out of reach does not stop them. */
async function reachableStore(options: Options): Promise<Store | undefined> {
  try {
    const store = await storeAt(storeOf(options));
    return (await store.has(STORE_MARKER)) || (await isStore(store)) ? store : undefined;
  } catch (error) {
    options.say(
      `warning: using the shipped models, since the store cannot be read: ${messageOf(error)}`,
    );
    return undefined;
  }
}

/** The sensor and models for a table: `--model`, else those in use in the store, if there is one. */
export async function modelsFor(
  options: Options,
): Promise<{ sensor?: string; models: ModelSource }> {
  const sensor = options.sensor === undefined ? undefined : findSensor(options.sensor).id;
  if (options.model === undefined)
    return { sensor, models: modelsIn(await reachableStore(options)) };
  const store = await storeAt(storeOf(options));
  const entry = await findModel(store, options.model, sensor);
  requireSpectral(entry, '--model');
  requireSensor(entry, sensor);
  const { name, id } = entry.card;
  const source = modelsIn(store, { [name]: id });
  const models: ModelSource = (wanted, at) => {
    requireSensor(entry, at);
    return source(wanted, at);
  };
  return { sensor: entry.card.sensor, models };
}
