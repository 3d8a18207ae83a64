import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { findNumbers, loadStations } from './index';

const scratch = scratchFolders();

async function amounts(lat, cells) {
  const path = join(scratch(), 'amounts.csv');
  writeFileSync(path, ['lat;lon;amount', ...cells.map((cell) => `${lat};10;${cell}`)].join('\n'));
  const isAmount = (name) => name === 'amount';
  const [{ frame }] = await loadStations([path], { say: () => undefined, isAmount });
  return Array.from(findNumbers(frame, ['amount']));
}

test.each([
  ['20.5', ['1,200', '1.200', '900'], [1200, 1.2, 900]],
  ['20,5', ['1,200', '1.200', '900'], [1.2, 1200, 900]],
  ['20', ['1.200'], [1.2]],
  ['20', ['1,200', '150.5'], [1200, 150.5]],
  ['20', ['1,200', '2,500,000'], [1200, 2_500_000]],
  ['20.5', ['1,200', '0,125'], [1.2, 0.125]],
  ['20,5', ['1.200', '1.5e2'], [1.2, 150]],
  ['20', ['1,200.5', '1.200,5'], [1200.5, 1200.5]],
  ['20', ['1 200', '1\u202f200,5', "1'200"], [1200, 1200.5, 1200]],
  ['20.5', ['1,200', '', 'err'], [1200, NaN, Infinity]],
])('beside a latitude of %s, the amounts %j are %j', async (lat, cells, expected) => {
  expect(await amounts(lat, cells)).toEqual(expected);
});

test.each([
  [['900', '1,200'], '"1,200" on line 3'],
  [['1.200', '0.5', '0,5'], '"1.200" on line 2'],
])('the amounts %j cannot be read for certain, and are refused', async (cells, example) => {
  await expect(amounts('20', cells)).rejects.toThrow(
    `amounts.csv: in amount, the mark in ${example}`,
  );
});
