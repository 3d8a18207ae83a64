import { BadFileError } from '@nearblue/core/errors';
import { textOf, type Attributes, type NetcdfVariable } from '../netcdf';
import { ownNames } from './metadata';
import { COMMON_NAMES, PRODUCTS, type AtmosphereProduct, type InputVariable } from './products';
import { coveredDays } from './timing';
import { nameOf, type FindVariable } from './variables';

export interface Recognised {
  product: AtmosphereProduct;
  held: { source: InputVariable; variable: NetcdfVariable }[];
}

function candidates(find: FindVariable): Recognised[] {
  return PRODUCTS.map((product) => ({
    product,
    held: product.sources.flatMap((source) => {
      const variable = source.names.map((name) => find(product, name)).find(Boolean);
      return variable ? [{ source, variable }] : [];
    }),
  })).filter(({ held }) => held.length > 0);
}

const isCalled = ({ id, fileNames }: AtmosphereProduct, name: string) =>
  id === name || fileNames.some((form) => form.test(name));

const isMarked = ({ marks }: AtmosphereProduct, metadata: Attributes) =>
  marks && Object.entries(marks).every(([name, mark]) => mark.test(textOf(metadata, name) ?? ''));

/** Without any name, variables suffice if every product that has them holds at the same time. */
function byVariables(all: Recognised[], metadata: Attributes): Recognised | undefined {
  const distinct = all.filter(({ held }) =>
    held.some(({ variable }) => !COMMON_NAMES.includes(nameOf(variable))),
  );
  const days = coveredDays(metadata);
  const fitting = distinct.filter(({ product, held }) => {
    const monthly = product.span === 'month';
    if (days !== undefined) return monthly === days > 20;
    // Only a file of instants has several maps of one variable.
    return !monthly || held[0].variable.shape.filter((length) => length > 1).length < 3;
  });
  const left = fitting.length > 0 ? fitting : distinct;
  const times = new Set(left.map(({ product }) => [product.span, product.pass].join()));
  if (times.size <= 1) return left.at(0);
  const ids = left.map(({ product }) => product.id).join(' or ');
  throw new BadFileError(
    `neither its attributes nor its name say whether it is ${ids}. Give it back its published name.`,
  );
}

/** The product whose variables a file has. Its attributes choose among several, and then its name. */
export function recognise(
  find: FindVariable,
  metadata: Attributes,
  name: string,
): Recognised | undefined {
  const all = candidates(find);
  const called = (text: string) => all.find(({ product }) => isCalled(product, text));
  const inVariables = all.flatMap(
    ({ held }) => textOf(held[0].variable, 'product_short_name') ?? [],
  );
  return (
    [...ownNames(metadata), ...inVariables].map(called).find(Boolean) ??
    all.find(({ product }) => isMarked(product, metadata)) ??
    called(name) ??
    byVariables(all, metadata)
  );
}
