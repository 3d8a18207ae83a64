// From what a job asks for to the nodes that make it. It reads nothing but what `Sources` gives.
import { mapGrid, tilingFor } from '@nearblue/core/grid';
import type { MapKind, PeriodJob } from '@nearblue/jobs';
import type { From, Product } from '@nearblue/product';
import { findProduct, readsGranules } from '@nearblue/products';
import type { Node } from './node';
import { ancillaryMapOf } from './rules/ancillary';
import { compositeOf } from './rules/composite';
import { collocationsOf, radianceMapsOf } from './rules/radiances';
import { retrievalOf } from './rules/retrieval';
import type { Sources } from './sources/sources';

export interface Targets {
  /** One for each product that was asked for. */
  products: Node<MapKind>[];
  /** What is made with them. The maps among these are published too. */
  others: Node[];
}

type Rule = (product: Product) => Promise<Partial<Targets>> | Partial<Targets>;

export async function expand(job: PeriodJob, sources: Sources): Promise<Targets> {
  const [{ subject }, { resolution = '1deg', bbox }] = [job, job.settings];
  const ofGranules = readsGranules(subject);
  const composite = ofGranules ? await compositeOf(job, sources) : undefined;
  if (ofGranules && !composite) return { products: [], others: [] };
  const composites = composite ? [composite] : [];
  if (subject.variable) return { products: composites, others: [] };

  const rules: Record<From, Rule> = {
    granules: () => ({ products: composites }),
    spectra: async (product) => ({
      products: composite && [await retrievalOf(product, job, composite, sources)],
    }),
    async ancillary(product) {
      const tiling = composite?.tiling ?? tilingFor(mapGrid(resolution, bbox), 0);
      return { products: [await ancillaryMapOf(product, job, tiling, sources)] };
    },
    async radiances(product) {
      const orbits = await sources.orbits?.();
      if (!orbits) return {};
      const collocations = await collocationsOf(orbits, sources);
      if (job.collocate) return { others: collocations };
      const maps = await radianceMapsOf(product, job, orbits, collocations, sources);
      return { products: maps.slice(-1), others: [...collocations, ...maps.slice(0, -1)] };
    },
  };
  const targets: Targets = { products: [], others: [] };
  for (const product of subject.products.map((name) => findProduct(name))) {
    const { products = [], others = [] } = await rules[product.from](product);
    targets.products.push(...products);
    targets.others.push(...others);
  }
  return targets;
}
