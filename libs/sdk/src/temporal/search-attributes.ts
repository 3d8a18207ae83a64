import { SEARCH_ATTRIBUTES } from '@nearblue/temporal';
import type { Client } from '@temporalio/client';
import { defineSearchAttributeKey } from '@temporalio/common';

export type SearchValues = Partial<Record<keyof typeof SEARCH_ATTRIBUTES, string>>;

/** Temporal Cloud refuses to list search attributes, but every server rejects a query on an unknown one. */
const isRegistered = (client: Client, name: string) =>
  client.workflow.count(`${name} = "none"`).then(
    () => true,
    () => false,
  );

/** Those of our search attributes that the namespace has. To set any other would fail the start. */
export async function searchAttributes(client: Client, values: SearchValues) {
  const pairs = (['sensor', 'period'] as const).map(async (field) => {
    const [name, value] = [SEARCH_ATTRIBUTES[field], values[field]];
    return value && (await isRegistered(client, name))
      ? [{ key: defineSearchAttributeKey(name, 'KEYWORD'), value }]
      : [];
  });
  return (await Promise.all(pairs)).flat();
}
