import { FLAGS, GREATEST_RRS, unlessEmpty } from './flags';

/** Wang et al. 2026 give this as the limit of their method. Beyond it the near infrared matters too. */
const VERY_TURBID_RRS = 0.06;

export const kept = unlessEmpty;

/** `doubt` is the flag for a value that is possible but unusual. It never goes with another. */
export function screenedBand(Rrs: number, floor: number, doubt: number, flags: number): number {
  const fault = Number.isNaN(Rrs) ? FLAGS.missing_band : FLAGS.non_physical;
  const unusual =
    Rrs > floor && Rrs <= GREATEST_RRS ? flags || doubt : (flags - (flags & doubt)) | fault;
  return Rrs > 0 && Rrs <= VERY_TURBID_RRS ? flags : unusual;
}
