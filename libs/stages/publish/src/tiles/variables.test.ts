import { gunzipSync } from 'node:zlib';
import { tilesOf } from './tiles';
import { sliceOf } from './variables';

const array = (name, shape, values, attributes = {}) => ({
  ...{ name, shape, chunkShape: shape, attributes, fill: name === 'flags' ? 1 : NaN },
  chunk: async () => values,
});

test("a step's tile holds its good cells, its flagged ones, or all", async () => {
  const maps = [
    array('Kd', [2, 1, 4], Float32Array.of(9, 9, 9, 9, 1, 2, NaN, 4)),
    array('flags', [2, 1, 4], Uint8Array.of(4, 4, 4, 4, 0, 2, 1, 0), { flag_meanings: 'a b c' }),
  ].map((one) => sliceOf(one, 1));
  const tileOf = async (cells) => {
    const tiles = await tilesOf(maps, {
      variable: 'Kd',
      tile: { level: 0, row: 0, column: 0 },
      cells,
    });
    return [...new Float32Array(new Uint8Array(gunzipSync(tiles['0-0-0'])).buffer)];
  };
  expect([await tileOf(), await tileOf('good'), await tileOf('flagged')]).toEqual([
    [1, 2, NaN, 4],
    [1, NaN, NaN, 4],
    [NaN, 2, NaN, NaN],
  ]);
});
