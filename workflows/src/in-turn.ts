// Temporal runs one workflow of an id at a time, so a child's id is a lock that cannot outlive its holder.
import { isCancellation } from '@temporalio/workflow';
import { services } from './activities';
import type { Tracker } from './progress';

/** FNV-1a. Two places that shared a hash would only wait for each other. */
export function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Runs a child, once any other of that id has ended. */
export function inTurn<Result>(
  store: string,
  id: string,
  progress: Tracker,
  execute: (workflowId: string) => Promise<Result>,
): Promise<Result> {
  return progress.child(id, async (workflowId) => {
    for (;;) {
      try {
        return await execute(workflowId);
      } catch (error) {
        const taken =
          error instanceof Error && error.name === 'WorkflowExecutionAlreadyStartedError';
        if (!taken) throw error;
        // A long wait outlasts many workers, and running out of tries only means asking again.
        await services.awaitEnd(store, workflowId).catch((failure: unknown) => {
          if (isCancellation(failure)) throw failure;
        });
      }
    }
  });
}
