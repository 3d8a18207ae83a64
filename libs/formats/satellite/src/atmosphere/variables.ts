import { textOf, type NetcdfFile, type NetcdfVariable } from '../netcdf';
import type { AtmosphereProduct } from './products';

/** HDF-EOS5's words for CF's attributes. */
const EOS_NAMES: Partial<Record<string, string>> = {
  scale_factor: 'ScaleFactor',
  add_offset: 'Offset',
  valid_range: 'ValidRange',
  missing_value: 'MissingValue',
};

export const gridGroup = (grid: string) => `HDFEOS/GRIDS/${grid}`;

/** Giovanni puts the product and its version before a variable's name. */
function giovanniVariable(file: NetcdfFile, rootNames: readonly string[], name: string) {
  return rootNames
    .filter((own) => own.endsWith(`_${name}`) && /_\d+$/.test(own.slice(0, -name.length - 1)))
    .map((own) => file.variable(own))
    .find((variable) => variable && textOf(variable, 'product_short_name'));
}

export type FindVariable = (product: AtmosphereProduct, name: string) => NetcdfVariable | undefined;

/** Finds a product's variables in any of its forms, and gives their attributes CF's names. */
export function variableFinder(file: NetcdfFile): FindVariable {
  const rootNames = file.list('');
  return ({ grid }, name) => {
    const variable =
      (grid ? file.variable(`${gridGroup(grid)}/Data Fields/${name}`) : undefined) ??
      file.variable(name) ??
      giovanniVariable(file, rootNames, name);
    if (!variable) return undefined;
    // MCD06COSP states units once, for a group of statistics.
    const group = name.includes('/') ? file.group(name.split('/')[0]) : undefined;
    return {
      ...variable,
      attribute: (attribute) =>
        variable.attribute(attribute) ??
        variable.attribute(EOS_NAMES[attribute] ?? attribute) ??
        (attribute === 'units' ? group?.attribute(attribute) : undefined),
    };
  };
}

export const nameOf = ({ path }: NetcdfVariable) => path.replace(/^\/(HDFEOS\/.*\/)?/, '');
