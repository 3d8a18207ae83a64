// From the address to what is drawn.
import type { MapPlace, MapProduct } from '@nearblue/jobs/api';
import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { request, withParams } from '../api';
import { isVersion, type Address } from './address';
import { colouringOf, rangeIn } from './colouring';
import { flaggedIn, otherSide, type Subject } from './subject';
import { idOf, rangeOf } from './tiles';

/** A wall display follows what is published. */
export const ASK_EVERY_MS = 30_000;

export const describe = async (version: MapPlace & { version?: string }, signal?: AbortSignal) => {
  const response = await request(withParams('/maps/product', { ...version }), { signal });
  return (await response.json()) as MapProduct;
};

export interface Shown {
  subject: Subject & { product: MapProduct };
  /** What it was asked to be compared with, or why it cannot be. */
  other?: MapProduct;
  problem?: string;
  /** The variable that was asked for, if the product has none of that name. */
  lacking?: string;
}

function shownOf(
  product: MapProduct,
  theirs: MapProduct | string | undefined,
  address: Address,
): Shown {
  const named = (wanted?: string) => product.variables.find(({ name }) => name === wanted);
  const layer = named(address.variable) ?? named(product.pictured) ?? product.variables[0];
  const other = typeof theirs === 'string' ? undefined : theirs;
  const side =
    typeof theirs === 'object' ? otherSide({ product, layer }, theirs, address.with) : theirs;
  return {
    subject: {
      ...{ product, layer, percent: address.as === 'percent' },
      other: typeof side === 'object' ? side : undefined,
      isChange: typeof side === 'object',
      flagged: flaggedIn(layer, address.flagged),
    },
    other,
    problem: typeof side === 'string' ? side : undefined,
    lacking: address.variable === layer.name ? undefined : address.variable,
  };
}

/** Both sides of a difference come in one query, so that they are always of the same period. */
export function useShown(place: MapPlace, address: Address) {
  const { version, against, theirs: key } = address;
  return useQuery({
    queryKey: ['map', place, version, against, key],
    queryFn: ({ signal }) =>
      Promise.all([
        describe({ ...place, version }, signal),
        against
          ? describe(
              {
                ...place,
                ...(isVersion(against) ? { version: against } : { sensor: against, version: key }),
              },
              signal,
            ).catch((error: unknown) => (error as Error).message)
          : undefined,
      ]),
    select: ([product, theirs]) => shownOf(product, theirs, address),
    placeholderData: keepPreviousData,
    refetchInterval: ASK_EVERY_MS,
  });
}

/** The colours of a subject, once its range is known. `empty` is for a map with no value at all. */
export function useColouring(subject: Subject | undefined, address: Address) {
  const { data, error } = useQuery({
    queryKey: ['range', subject && idOf(subject)],
    queryFn: subject ? () => rangeOf(subject) : skipToken,
    staleTime: Infinity,
  });
  // A range that was set for a difference is no range for the values themselves.
  const asked = address.against && !subject?.other ? {} : address;
  const known = data !== undefined || error || rangeIn(asked);
  return {
    colouring: subject && known ? colouringOf(subject, asked, data ?? [0, 1]) : undefined,
    empty: data === null,
  };
}
