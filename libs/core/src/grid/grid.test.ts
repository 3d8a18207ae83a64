import { SEEDED } from '@nearblue/testing';
import fc from 'fast-check';
import {
  binAt,
  binCentre,
  binGrid,
  boundsOf,
  cellsOfBin,
  gridName,
  latitudes,
  linkGrids,
  longitudes,
  mapGrid,
  parseBbox,
} from './index';

test.each([
  [2160, 5_940_422],
  [4320, 23_761_676],
])("%i rows make NASA's %i bins", (rows, bins) => {
  const grid = binGrid(rows);
  expect(grid.firstBin[rows] - 1).toBe(bins);
  expect([binAt(grid, -90, -180), binAt(grid, 90, 180)]).toEqual([1, bins]);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: bins }), (bin) => {
      const { lat, lon } = binCentre(grid, bin);
      return binAt(grid, lat, lon) === bin;
    }),
    SEEDED,
  );
});

test.each([
  [180, '1deg', undefined],
  [90, '1deg', undefined],
  [180, '9km', '175,70,-172,75'],
])(
  'from %i rows of bins, each %s cell takes the one bin that holds its centre',
  (rows, resolution, bbox) => {
    const [bins, map] = [binGrid(rows), mapGrid(resolution, bbox && parseBbox(bbox))];
    const taken = new Uint32Array(map.height * map.width);
    const visit = cellsOfBin(bins, map);
    for (let bin = 1; bin < bins.firstBin[rows]; bin++)
      visit(bin, (row, column) => (taken[row * map.width + column] += bin));
    const [lats, lons] = [latitudes(map), longitudes(map)];
    const expected = taken.map((_, cell) =>
      binAt(
        bins,
        lats[Math.floor(cell / map.width)],
        ((lons[cell % map.width] + 180 + 1e-9) % 360) - 180,
      ),
    );
    expect(taken.filter((bin, cell) => bin !== expected[cell])).toHaveLength(0);
  },
);

test("a global map has OBPG's cell centres, north to south", () => {
  const grid = mapGrid('4km');
  expect([grid.height, grid.width, gridName(grid)]).toEqual([4320, 8640, '4km']);
  expect(latitudes(grid)[0]).toBeCloseTo(89.979167, 6);
  expect(longitudes(grid)[0]).toBeCloseTo(-179.979167, 6);
});

test.each([
  ['-98,18,-80,31', [-98, 18, -80, 31]],
  ['262,18,280,31', [-98, 18, -80, 31]],
  ['-97.95,18.31,-80.3,30.7', [-98, 18.3, -80.3, 30.7]],
  ['170,-5,-170,5', [170, -5, 190, 5]],
])('the box %s selects the whole cells %j', (text, bounds) => {
  expect(boundsOf(mapGrid('0.1deg', parseBbox(text)))).toEqual(bounds);
});

test.each(['1,2,3', '1,,3,4', 'a,b,c,d', '0,10,5,5', '0,-91,5,5', '5,0,5,1', '-200,0,5,1'])(
  'the box %s is refused',
  (text) => {
    expect(() => parseBbox(text)).toThrow('W,S,E,N');
  },
);

test('a finer file feeds each of its cells to one map cell', () => {
  const { rows, columns } = linkGrids(
    { first: 89.75, step: -0.5, length: 360 },
    { first: 0.25, step: 0.5, length: 720 },
    mapGrid('1deg'),
  );
  expect(rows.averages).toBe(true);
  expect(rows.links.every(({ source, target }) => target === source >> 1)).toBe(true);
  expect(columns.links.map(({ target }) => target)).toEqual(
    Array.from({ length: 720 }, (_, i) => (180 + (i >> 1)) % 360),
  );
});
