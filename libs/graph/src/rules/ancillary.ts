import type { Tiling } from '@nearblue/core/grid';
import {
  flagsVariable,
  mapVariable,
  type AncillaryUsed,
  type MapVariable,
  type PeriodJob,
} from '@nearblue/jobs';
import { ANCILLARY_FLAGS, formatAssumed, type Product } from '@nearblue/product';
import { isFrom, withInputs, type Wanted } from '@nearblue/products';
import { ancillaryMapKey } from '../keys';
import type { Node } from '../node';
import type { Sources } from '../sources/sources';
import { outputOf } from './output';

export function describeAncillary({ simulated, assumed }: AncillaryUsed): string {
  const assumptions = formatAssumed(assumed);
  return `${simulated ? 'Simulated' : 'Gridded'} atmosphere${assumptions && `, assuming ${assumptions} where missing`}`;
}

/** What a product takes of ancillary data, if any: as its map records it, and as nodes. */
export async function ancillaryOf({ name }: Product, wanted: Wanted, sources: Sources) {
  const steps = withInputs(wanted).filter(isFrom('ancillary'));
  const found = steps.length > 0 ? await sources.ancillary(name, steps) : undefined;
  const spans = found?.spans ?? [];
  return {
    ancillary: found && {
      ...found,
      spans: spans.map(({ key, product, days }) => ({ key, product, days })),
    },
    spans: spans.map((span): Node => ({ ...span, kind: 'span', inputs: [] })),
  };
}

/** The period's mean of a product of ancillary data alone. */
export async function ancillaryMapOf(
  product: Product,
  job: PeriodJob,
  tiling: Tiling,
  sources: Sources,
): Promise<Node<'ancillary-map'>> {
  const { ancillary, spans } = await ancillaryOf(product, { [product.name]: {} }, sources);
  if (!ancillary) throw new Error(`${product.name} needs a source of ancillary data`);
  const { simulated, source } = ancillary;
  const output = outputOf(product, job, sources, {
    tiling,
    simulated,
    ancillary,
    files: { source },
  });
  const variables = product.variables([], {}).map((variable): MapVariable => {
    const { attributes, ...rest } = mapVariable(variable, 'flags');
    return { ...rest, attributes: { ...attributes, cell_methods: 'time: mean' } };
  });
  return {
    ...output,
    kind: 'ancillary-map',
    key: ancillaryMapKey(output),
    inputs: spans,
    maps: {},
    retrievePer: 'day',
    variables: [...variables, flagsVariable(ANCILLARY_FLAGS)],
    picture: product.picture([], {}),
    description: describeAncillary(ancillary),
    attributes: { retrieved_per: 'day' },
  };
}
