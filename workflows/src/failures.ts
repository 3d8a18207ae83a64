import { ApplicationFailure, TemporalFailure } from '@temporalio/workflow';

/** The type of the failure that ends a run in which a period failed. Its detail is the run's results. */
export const PERIODS_FAILED = 'PeriodsFailed';

/** The same for a verification. Its detail is the key of its report. */
export const DAMAGE_FOUND = 'DamageFound';

/** The failure at the bottom of Temporal's wrappers. */
export function rootFailure(error: unknown): {
  type?: string;
  message: string;
  details: unknown[];
} {
  if (error instanceof ApplicationFailure) {
    return { type: error.type ?? undefined, message: error.message, details: error.details ?? [] };
  }
  if (error instanceof TemporalFailure && error.cause) return rootFailure(error.cause);
  return { message: error instanceof Error ? error.message : String(error), details: [] };
}

export const stalePlan = (message: string) =>
  ApplicationFailure.nonRetryable(message, 'StalePlanError');
