import { mapGrid } from '@nearblue/core/grid';
import { FLAGS } from '@nearblue/product';
import { compareProducts } from './compare';
import { seriesFrame, seriesOf, seriesPage } from './series';

const { outside_training_range: OUTSIDE, low_quality_score: LOW, no_observation: EMPTY } = FLAGS;
const BOX = [0, 0, 1, 1];
const GOOD_ONLY = { goodOnly: true };

/** A product whose cells are these, from the box's north-west corner and in rows of `width`. */
function product(values, flags, { resolution = '9km', width = values.length } = {}) {
  const grid = mapGrid(resolution, BOX);
  const read = async (name, window) =>
    Float32Array.from({ length: window.height * window.width }, (_, i) => {
      const row = window.top - grid.top + Math.floor(i / window.width);
      const column = window.left - grid.left + (i % window.width);
      return column < width ? (name === 'flags' ? flags : values)[row * width + column] : NaN;
    });
  const days = { period: '2010-03', start: '2010-03-01', end: '2010-03-31' };
  return {
    grid,
    read,
    arrays: flags ? [{ name: 'flags' }] : [],
    variables: new Map([['Kd_380', 'm-1']]),
    identity: { path: 'p', product: 'attenuation', sensor: 'seawifs', resolution, ...days },
  };
}

const mixed = product([1, 3, 8, 12, NaN], [0, 0, OUTSIDE, OUTSIDE | LOW, EMPTY]);
const counts = { flagged: 2, flags: { outside_training_range: 2, low_quality_score: 1 } };

describe('series', () => {
  test('counts the flagged cells that have a value, and warns', async () => {
    const result = await seriesOf([mixed], BOX, []);
    expect(result.series).toMatchObject([{ cells: 4, mean: 6, ...counts }]);
    expect(result.warnings).toEqual([
      expect.stringMatching(/include 2 flagged cells.*--good-only/),
    ]);
    expect(seriesFrame(result).at(-1)).toMatchObject({ name: 'flagged', cells: { 0: 2 } });
    expect(await seriesPage(result)).toContain('include 2 flagged cells');
  });

  test('leaves them out when asked, and refuses if nothing is left', async () => {
    const { series } = await seriesOf([mixed], BOX, [], GOOD_ONLY);
    expect(series).toMatchObject([{ cells: 2, mean: 2, ...counts }]);
    await expect(seriesOf([product([1], [LOW])], BOX, [], GOOD_ONLY)).rejects.toThrow(
      /Every value.*is flagged/,
    );
  });

  test('of a product with no flags has nothing to say, unless it is asked for good cells', async () => {
    expect((await seriesOf([product([1, 3])], BOX, [])).warnings).toEqual([]);
    expect(await seriesOf([product([1, 3])], BOX, [], GOOD_ONLY)).toMatchObject({
      series: [{ cells: 2, flagged: 0 }],
      warnings: [expect.stringContaining('no flags')],
    });
  });
});

describe('compare', () => {
  const compare = async (a, b, screening) =>
    (await compareProducts(a, b, [], screening)).result.variables[0];

  test('counts a shared cell that is flagged on either side', async () => {
    const other = product([1, 1, 1, NaN, 1], [0, LOW, 0, EMPTY, LOW]);
    expect(await compare(mixed, other)).toMatchObject({ n: 3, flagged: 2, bias: 3 });
    expect(await compare(mixed, other, GOOD_ONLY)).toMatchObject({ n: 1, flagged: 2, bias: 0 });
  });

  test('leaves flagged cells out before it averages onto the coarser grid', async () => {
    const fine = product([2, 2, 2, 10], [0, 0, 0, OUTSIDE], { resolution: '4km', width: 2 });
    expect(await compare(fine, product([1]))).toMatchObject({ n: 1, flagged: 1, bias: 3 });
    expect(await compare(fine, product([1]), GOOD_ONLY)).toMatchObject({ flagged: 1, bias: 1 });
  });
});
