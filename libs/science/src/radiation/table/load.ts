import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assetPath } from '@nearblue/core/assets';
import { CHANNELS, PROFILES, type IrradianceTable } from '../sky';
import {
  TABLE_CARD_FILE,
  TABLE_FOLDER,
  TABLE_FORMAT_VERSION,
  TABLE_VALUES_FILE,
  tableId,
  type TableCard,
  type TableFiles,
} from './format';
import { tableFrom } from './lookup';

/** A table's files, checked against this release and against their id. */
export function readTableFiles(folder = assetPath(TABLE_FOLDER)): TableFiles {
  const refusal = (reason: string, cause?: unknown) =>
    new Error(`The irradiance table in ${folder} ${reason}. Reinstall nearblue.`, { cause });
  let card: TableCard | null;
  let values: Uint8Array;
  try {
    card = JSON.parse(readFileSync(join(folder, TABLE_CARD_FILE), 'utf8')) as TableCard | null;
    values = readFileSync(join(folder, TABLE_VALUES_FILE));
  } catch (error) {
    throw refusal('is missing or cannot be read', error);
  }
  if (card?.formatVersion !== TABLE_FORMAT_VERSION)
    throw refusal(
      `has format ${card?.formatVersion ?? 'unknown'}, and this release reads format ${TABLE_FORMAT_VERSION}`,
    );
  if (tableId(card, values) !== card.id)
    throw refusal(`is damaged: its contents do not give the id ${card.id}`);
  if (String([card.profiles, card.channels]) !== String([PROFILES, CHANNELS]))
    throw refusal('has other profiles or channels than this release');
  return { card, values };
}

let shipped: IrradianceTable | undefined;

/** The table that ships with the package. It is read once in each thread. */
export const loadIrradianceTable = (): IrradianceTable => (shipped ??= tableFrom(readTableFiles()));
