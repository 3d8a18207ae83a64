import { BadFileError } from '@nearblue/core/errors';
import { binGrid, MAX_BIN_ROWS, type BinGrid } from '@nearblue/core/grid';
import { damaged, type NetcdfFile } from '../netcdf';
import { requireVariable, unlikeObpg } from './layout';
import { rangeOf } from './valid-range';

export const BINNED_GROUP = 'level-3_binned_data';

/** A run of a binned file's records, with NASA's five quantities. An unusable one has no weight. */
interface Bins {
  numbers: Float64Array;
  nobs: Uint16Array;
  nscenes: Uint16Array;
  weights: Float64Array;
  sums: Float64Array[];
  sumsSquared: Float64Array[];
}

export interface BinnedFile {
  grid: BinGrid;
  /** The bins that hold data. */
  count: number;
  variables: string[];
  read(names: readonly string[], start: number, count: number): Bins;
}

export function openBinned(file: NetcdfFile): BinnedFile {
  const variable = (name: string) => requireVariable(file, `${BINNED_GROUP}/${name}`);
  const list = variable('BinList');
  const [rows] = variable('BinIndex').shape;
  if (rows > MAX_BIN_ROWS) {
    throw new BadFileError(
      `its grid has ${rows} rows, over the limit of ${MAX_BIN_ROWS}. Use a coarser file.`,
    );
  }
  if (!['bin_num', 'nobs', 'nscenes', 'weights'].every((member) => list.members.includes(member))) {
    throw unlikeObpg('its BinList lacks bin_num, nobs, nscenes or weights');
  }
  const grid = binGrid(rows);
  const variables = file.list(BINNED_GROUP).filter((name) => {
    const { members, shape } = variable(name);
    return members.includes('sum') && members.includes('sum_squared') && shape[0] === list.shape[0];
  });
  const read = (names: readonly string[], start: number, count: number): Bins => {
    const region = { start: [start], count: [count] };
    const { bin_num: numbers, nobs, nscenes, weights } = list.readColumns(region);
    if (numbers.some((bin) => bin < 1 || bin >= grid.firstBin[rows]))
      throw damaged('it has bins outside its grid');
    const products = names.map((name) => variable(name).readColumns(region));
    // As with pixels, a bin that is unusable in one variable is dropped from all.
    products.forEach(({ sum, sum_squared }, v) => {
      const [least, greatest] = rangeOf(names[v]);
      for (let i = 0; i < sum.length; i++) {
        const mean = sum[i] / weights[i];
        if (!(mean >= least && mean <= greatest && Number.isFinite(sum_squared[i] + weights[i])))
          weights[i] = 0;
      }
    });
    return {
      numbers,
      // The counts are signed 16-bit numbers, which long composites overflow.
      nobs: new Uint16Array(nobs),
      nscenes: new Uint16Array(nscenes),
      weights,
      sums: products.map(({ sum }) => sum),
      sumsSquared: products.map(({ sum_squared }) => sum_squared),
    };
  };
  return { grid, count: list.shape[0], variables, read };
}
