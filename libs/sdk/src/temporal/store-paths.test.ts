import { pathMapping } from './store-paths';

const PLACES = ['/a', '/b', '/a/inner', '/ab', '/a #2?'];
const OUTSIDE = ['/a/granules', '/b/granules', '/ab', '/data', 's3://bucket/a', 'earthdata'];

test.each(PLACES.flatMap((from) => PLACES.map((to) => [from, to])))(
  'what is sent from %s is read at %s with the store moved, and nothing else',
  (from, to) => {
    const [sender, reader] = [from, to].map((location) => pathMapping({ names: ['/a'], location }));
    const others = OUTSIDE.filter((path) => !`${path}/`.startsWith(`${from}/`));
    const sent = sender.toServer({ store: from, inside: [`${from}/granules`], others });
    expect(sent.store).toBe('/a');
    expect(reader.fromServer(sent)).toEqual({ store: to, inside: [`${to}/granules`], others });
  },
);

test('every name that an earlier release left means the store', () => {
  const { fromServer } = pathMapping({ names: ['/a', '/a/b', '/c'], location: '/d' });
  expect(fromServer(['/a/x', '/a/b/x', '/c'])).toEqual(['/d/x', '/d/x', '/d']);
});
