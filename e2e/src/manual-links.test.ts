import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { dashed, flagOf, GLOBAL, SECTIONS } from '@nearblue/sdk/commands';
import { ROOT } from '@nearblue/testing';

const PAGES = [
  ...['README.md', 'infra/README.md'],
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page) => read(page).replace(/^```[^]*?^```$/gm, '');

const linksOf = (page) =>
  Array.from(proseOf(page).matchAll(/(?:\]\(|src=")([^)"]+)/g), ([, link]) => link)
    .filter((link) => !/^https?:/.test(link))
    .map((link) => link.split('#'))
    .map(([file, anchor]) => ({ file: file ? join(dirname(page), file) : page, anchor }));

/** As GitHub makes them. */
const anchorsOf = (page) =>
  Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links of %s lead to files and headings', (page) => {
  const isSound = ({ file, anchor }) =>
    existsSync(join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor));
  expect(linksOf(page).filter((link) => !isSound(link))).toEqual([]);
});

test('the README leads to every page', () =>
  expect(linksOf('README.md').map(({ file }) => file)).toEqual(
    expect.arrayContaining(PAGES.slice(1)),
  ));

test("the papers' page and the reference name only commands and flags that exist", () => {
  const operations = Object.assign({}, ...Object.values(SECTIONS));
  const commands = [
    ...Array.from(
      read('docs/papers.md').matchAll(/(?<=[|,] )`([a-z][^`]*)`/g),
      ([, line]) => line,
    ).filter((line) => !line.startsWith('nearblue')),
    ...PAGES.flatMap((page) =>
      Array.from(
        (read(page).match(/^```sh[^]*?^```$/gm) ?? []).join().matchAll(/^nearblue ([^#\n]*)/gm),
        ([, line]) => line,
      ),
    ),
  ];
  const unknown = commands.flatMap((line) => {
    const [first, second] = line.split(' ');
    const operation = operations[first] ?? operations[`${first} ${second}`];
    if (!operation) return line;
    const flags = Object.entries({ ...GLOBAL.shape, ...operation.schema.shape }).map(
      ([key, field]) => `--${flagOf(field).negated ? 'no-' : ''}${dashed(key)}`,
    );
    return line.match(/--[a-z-]+/g)?.filter((flag) => ![...flags, '--json'].includes(flag)) ?? [];
  });
  expect([commands.length > 50, unknown]).toEqual([true, []]);
});
