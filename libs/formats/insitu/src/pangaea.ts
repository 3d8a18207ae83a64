// PANGAEA's text files: a description between /* and */, and then a table.
import { BadFileError } from '@nearblue/core/errors';
import { HOUR_MS } from '@nearblue/core/periods';
import { meaningsOf, type ColumnChoice } from './chosen-columns';
import { openDelimited } from './delimited';
import { MAX_HEAD_LINES } from './limits';
import type { Text } from './lines';
import { columnFor, plainName, type Role } from './names';
import { withColumns, type RawTable } from './raw';
import { onePlace } from './seabass';
import { parseInstant } from './times';
import { zoneNamedIn } from './zones';

export const isPangaea = ({ head }: Text) =>
  /^"?\/\* DATA DESCRIPTION/.test(head.find((line) => line.trim()) ?? '');

interface Entry {
  label: string;
  /** By names such as `LATITUDE START`. */
  values: Map<string, string>;
}

/** The lines of a section such as `Event(s):`. Each is a label, then " * NAME: value" any number of times. */
function sectionOf(lines: readonly string[], title: string): Entry[] {
  const start = lines.findIndex((line) => line.startsWith(title));
  if (start < 0) return [];
  const length = lines.slice(start + 1).findIndex((line) => !/^[\s,;]/.test(line));
  return lines.slice(start, length < 0 ? undefined : start + 1 + length).map((line) => {
    const [label, ...pairs] = line
      .replace(title, '')
      .replace(/^[\s,;"]+|[\s,;"]+$/g, '')
      .split(' * ');
    const values = pairs.map((pair) => pair.split(/: (.*)/, 2) as [string, string]);
    return { label, values: new Map(values) };
  });
}

const angleOf = ({ values }: Entry, name: string) =>
  values.get(name) ?? onePlace(values.get(`${name} START`), values.get(`${name} END`));

/** An event that lasts over an hour does not say when a row was measured. */
function timeOf({ values }: Entry): string {
  const [start = '', end = start] = ['START', 'END'].map((side) => values.get(`DATE/TIME ${side}`));
  const [startMs, endMs] = [start, end].map((text) => parseInstant(text)?.ms ?? NaN);
  return values.get('DATE/TIME') ?? (endMs - startMs <= HOUR_MS ? start : '');
}

/** What only the events give goes to their rows. */
function withEvents(table: RawTable, events: readonly Entry[], choices?: readonly ColumnChoice[]) {
  const meanings = meaningsOf(table.names, choices);
  const lacks = (...roles: Role[]) => roles.every((role) => columnFor(meanings, role) < 0);
  const labelOf = ({ label }: Entry) => label.replace(/ \(.*/, '');
  const wanted = [
    { name: 'Event', isAbsent: lacks('station'), of: labelOf },
    { name: 'Date/Time', isAbsent: lacks('date', 'time', 'year'), of: timeOf },
    { name: 'Latitude', isAbsent: lacks('lat'), of: (event: Entry) => angleOf(event, 'LATITUDE') },
    {
      name: 'Longitude',
      isAbsent: lacks('lon'),
      of: (event: Entry) => angleOf(event, 'LONGITUDE'),
    },
  ].filter(({ isAbsent, of }) => isAbsent && events.some(of));
  if (wanted.length === 0) return table;
  const column = table.names.findIndex((name) => /^event(_label)?$/.test(plainName(name).key));
  if (column < 0 && events.length > 1) {
    if (wanted.some(({ name }) => name !== 'Event'))
      table.notes.push(
        `its header lists ${events.length} events, and no Event column says which a row is of.`,
      );
    return table;
  }
  const byLabel = new Map(
    events.map((event) => [labelOf(event), wanted.map(({ of }) => of(event))]),
  );
  const [only] = byLabel.values();
  const added = wanted.map(({ name }) => name);
  table.notes.push(`its rows take their ${added.join(', ')} from the events in its header.`);
  return withColumns(table, added, (cells) =>
    column < 0 ? only : (byLabel.get(cells[column]) ?? added.map(() => '')),
  );
}

export async function openPangaea(
  text: Text,
  choices?: readonly ColumnChoice[],
): Promise<RawTable> {
  const end = text.head.findIndex((line) => /^"?\*\//.test(line));
  if (end < 0)
    throw new BadFileError(
      `its PANGAEA description does not end with */ in the first ${MAX_HEAD_LINES.toLocaleString('en')} lines. Download it again, or remove the description.`,
    );
  const description = text.head.slice(0, end).map((line) => line.replace(/^"|"(?=[\t,;])/g, ''));
  const table = await openDelimited(text, choices, end + 1);
  const comments = sectionOf(description, 'Parameter(s):').map(({ values }) =>
    values.get('COMMENT'),
  );
  // The parameters are listed in the order of the columns, and a time's comment may name its zone.
  const units = meaningsOf(table.names, choices).map(({ role }, column) =>
    role === 'date' || role === 'time'
      ? zoneNamedIn((comments.length === table.names.length && comments[column]) || '')
      : table.units[column],
  );
  return withEvents({ ...table, units, isUtc: true }, sectionOf(description, 'Event(s):'), choices);
}
