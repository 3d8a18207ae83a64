// One place through one day (Li et al. 2015, sections 3.2 and 4.3).
import { dayLengthHours, zenithThroughDay } from '@nearblue/science/optics';
import { PASS_HOURS, type Pass } from '@nearblue/product';
import {
  CHANNELS,
  type IrradianceTable,
  type Sky,
  type UnderSky,
} from '@nearblue/science/radiation';

const STEP_HOURS = 0.5;
/** A day near the polar night is too short for half-hour steps. */
const LEAST_STEPS_TO_NOON = 4;

/** Gives the sky at a solar time. It changes in a straight line between the two passes, and holds before and after. */
export function skyThroughDay(
  table: IrradianceTable,
  { morning, afternoon }: Record<Pass, Sky>,
): (hour: number) => UnderSky {
  const early = table.under(morning);
  if (morning.aot550 === afternoon.aot550 && morning.lwpGm2 === afternoon.lwpGm2)
    return () => early;
  const late = table.under(afternoon);
  return (hour) => {
    const share = (hour - PASS_HOURS.morning) / (PASS_HOURS.afternoon - PASS_HOURS.morning);
    if (share <= 0) return early;
    if (share >= 1) return late;
    return table.under({
      profile: morning.profile,
      ozoneDu: morning.ozoneDu,
      aot550: morning.aot550 + share * (afternoon.aot550 - morning.aot550),
      lwpGm2: morning.lwpGm2 + share * (afternoon.lwpGm2 - morning.lwpGm2),
    });
  };
}

const now = new Float64Array(CHANNELS.length);

/** Writes each channel's integral over seconds into `out`: equal steps from sunrise to sunset, each taken at its middle. */
export function integrateDay(
  skyAt: (hour: number) => UnderSky,
  latDeg: number,
  declinationDeg: number,
  out: Float64Array,
): void {
  out.fill(0);
  const toNoon = dayLengthHours(latDeg, declinationDeg) / 2;
  if (toNoon === 0) return;
  const steps = Math.max(LEAST_STEPS_TO_NOON, Math.ceil(toNoon / STEP_HOURS));
  const [zenithAt, seconds] = [zenithThroughDay(latDeg, declinationDeg), (3600 * toNoon) / steps];
  for (let step = 0; step < steps; step++) {
    const fromNoon = ((step + 0.5) * toNoon) / steps;
    const zenith = Math.min(90, zenithAt(12 + fromNoon));
    const [before, after] = [skyAt(12 - fromNoon), skyAt(12 + fromNoon)];
    before(zenith, now);
    for (let c = 0; c < out.length; c++) out[c] += seconds * now[c];
    if (after !== before) after(zenith, now);
    for (let c = 0; c < out.length; c++) out[c] += seconds * now[c];
  }
}
