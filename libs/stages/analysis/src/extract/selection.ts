// The variables to extract, each from the first product that has it.
import { choose } from '@nearblue/core/errors';
import { textColumn } from '@nearblue/insitu';
import type { Stack } from '../stack';

export interface Selected {
  stack: Stack;
  variables: string[];
}

export function select(stacks: readonly Stack[], asked: readonly string[]): Selected[] {
  const held = [...new Set(stacks.flatMap(({ variables }) => [...variables.keys()]))];
  const left = new Set(
    asked.length > 0
      ? asked.map((name) => choose('variable', name, held))
      : held.filter((name) => !name.endsWith('_sd')),
  );
  return stacks.flatMap((stack) => {
    const variables = [...left].filter((name) => stack.variables.has(name) && left.delete(name));
    return variables.length > 0 ? { stack, variables } : [];
  });
}

/** CSV has no header in which to say so. */
export const simulatedColumn = (selection: readonly Selected[], length: number) =>
  selection.some(({ stack }) => stack.simulated)
    ? [textColumn('simulated', new Array<string>(length).fill('true'))]
    : [];
