import {
  dayLengthHours,
  instantAt,
  solarHour,
  sunAt,
  zenithThroughDay,
} from '@nearblue/science/optics';
import {
  EMPTY_FLAGS,
  emptyValues,
  FLAGS,
  type AncillaryFields,
  type Pass,
  type Places,
  type Retrieved,
} from '@nearblue/product';
import { CHANNELS, type IrradianceTable, type Profile } from '@nearblue/science/radiation';
import { integrateDay, skyThroughDay } from './day';
import { profileAt, profileNamed } from './profile';
import { DOSES, IRRADIANCES, RESULT_NAMES, type Result } from './variables';

/** The sun at a place's own moment, and through its day. */
function sunOf({ latDeg, lonDeg, day, timeMs, sunZenithDeg }: Places, i: number) {
  const noon = sunAt(instantAt(day[i], 12, lonDeg[i] || 0));
  const time = timeMs?.[i] ?? NaN;
  const now = Number.isNaN(time) ? noon : sunAt(time);
  const hour = Number.isNaN(time) ? 12 : solarHour(time, lonDeg[i], now);
  const given = sunZenithDeg?.[i] ?? NaN;
  return {
    hour: Number.isNaN(hour) ? 12 : hour,
    zenithDeg: Number.isNaN(given) ? zenithThroughDay(latDeg[i], now.declinationDeg)(hour) : given,
    distanceAu: now.distanceAu || 1,
    noon,
  };
}

/** The day's changes in ozone are left out, as in the paper. */
function skiesOf({ ozone, aot, lwp }: AncillaryFields, profile: Profile, i: number) {
  const ozoneDu = (ozone.morning[i] + ozone.afternoon[i]) / 2;
  const at = (pass: Pass) => ({ profile, ozoneDu, aot550: aot[pass][i], lwpGm2: lwp[pass][i] });
  return { morning: at('morning'), afternoon: at('afternoon') };
}

/** Irradiance at each place's moment, and where its date and latitude are known, its day's doses. */
export function estimateIrradiance(
  table: IrradianceTable,
  places: Places,
  air: AncillaryFields,
): Retrieved {
  const { length, latDeg, day } = places;
  const values = Object.fromEntries(RESULT_NAMES.map((name) => [name, emptyValues(length)]));
  const flags = new Uint16Array(length);
  const channels = new Float64Array(CHANNELS.length);
  const [keepIrradiances, keepDoses] = [IRRADIANCES, DOSES].map((results: Result[]) => {
    const targets = results.map(({ name, channel, factor = 1 }) => ({
      cells: values[name],
      channel: CHANNELS.indexOf(channel),
      factor,
    }));
    return (i: number, distanceAu: number) => {
      const brightness = 1 / (distanceAu * distanceAu);
      for (const { cells, channel, factor } of targets)
        cells[i] = brightness * factor * channels[channel];
    };
  });

  for (let i = 0; i < length; i++) {
    const { hour, zenithDeg, distanceAu, noon } = sunOf(places, i);
    const dayLength = dayLengthHours(latDeg[i], noon.declinationDeg);
    const named = places.profile?.[i].trim();
    const profile = named ? profileNamed(named) : profileAt(latDeg[i], day[i]);
    const isDark = zenithDeg > 90;
    // Polar night needs no atmosphere, and satellites give none there.
    const needsSky = !(isDark && dayLength === 0);
    if (needsSky) flags[i] = air.ozone.flags[i] | air.aot.flags[i] | air.lwp.flags[i];
    if (!Number.isFinite(zenithDeg)) flags[i] |= FLAGS.geometry_out_of_range;
    if (!profile) flags[i] |= FLAGS.non_physical;
    if (!profile || flags[i] & EMPTY_FLAGS) continue;

    const skyAt = needsSky ? skyThroughDay(table, skiesOf(air, profile, i)) : undefined;
    if (skyAt && !isDark) skyAt(hour)(zenithDeg, channels);
    else channels.fill(0);
    keepIrradiances(i, distanceAu);
    values.sza_irradiance[i] = zenithDeg;
    values.filled_share[i] = flags[i] ? 1 : 0;
    if (Number.isNaN(dayLength)) continue;
    if (skyAt) integrateDay(skyAt, latDeg[i], noon.declinationDeg, channels);
    keepDoses(i, noon.distanceAu);
    values.day_length[i] = dayLength;
  }
  return { values, flags };
}
