// Which sensor each is corrected against, and over which periods.
import { periodsPerYear, spanOf } from '@nearblue/core/periods';
import {
  bandsOf,
  MERGING_VERSION,
  sumsKey,
  type Calibration,
  type SensorSums,
  type StoredSpec,
} from '@nearblue/record';
import type { OffsetsNode } from '@nearblue/record/build';
import { keyOf } from '@nearblue/store';

type Calibrations = Partial<Record<string, Calibration>>;

/** A calibration that has a year of periods is fixed, or each new month would change every earlier one. */
export const periodsInYear = ({ first }: StoredSpec) =>
  spanOf(first) === 'day' ? 365 : periodsPerYear(first);

/** Each sensor is tied to the reference, or failing a year with that, to the tied sensor that it overlaps most. */
export function calibrate(
  spec: StoredSpec,
  subject: string,
  all: readonly SensorSums[],
  fixed: Calibrations = {},
) {
  const bySensor = new Map(
    spec.sensors.map((sensor) => {
      // Near-real-time files will be replaced.
      const own = all.filter(
        (one) => one.subject === subject && one.sensor === sensor && one.nrt === 0,
      );
      return [sensor, new Map(own.map((one) => [one.period, one]))];
    }),
  );
  const sumsOf = (sensor: string, period: string) => bySensor.get(sensor)?.get(period);
  const shared = (sensor: string, other: string) =>
    [...(bySensor.get(sensor)?.keys() ?? [])].filter((period) => sumsOf(other, period));
  const [calibrations, nodes, year] = [
    {} as Calibrations,
    [] as OffsetsNode[],
    periodsInYear(spec),
  ];

  function candidates(sensor: string) {
    const [before, tied] = [fixed[sensor], [spec.reference, ...nodes.map((node) => node.sensor)]];
    return tied.map((reference) => {
      const overlap = shared(sensor, reference);
      const kept =
        before?.reference === reference
          ? overlap.filter((period) => before.periods.includes(period))
          : [];
      const periods = kept.length >= year ? kept : overlap;
      const rank =
        kept.length >= year ? 2 : Number(reference === spec.reference && periods.length >= year);
      return { sensor, reference, periods, rank };
    });
  }
  for (;;) {
    const next = spec.sensors
      .filter((sensor) => sensor !== spec.reference && !calibrations[sensor])
      .flatMap(candidates)
      .sort((a, b) => b.rank - a.rank || b.periods.length - a.periods.length)
      .at(0);
    if (!next?.periods.length) return { calibrations, nodes };
    const { sensor, reference, periods } = next;
    const through = nodes.find((node) => node.sensor === reference)?.key;
    const pairs = periods.map(
      (period) => [sumsOf(sensor, period), sumsOf(reference, period)] as [SensorSums, SensorSums],
    );
    const made = [
      MERGING_VERSION,
      bandsOf(spec, subject),
      spec.reference,
      sensor,
      reference,
      through,
      periods,
    ];
    calibrations[sensor] = { reference, periods };
    nodes.push({
      key: keyOf([made, pairs.flat().map(sumsKey)]),
      subject,
      sensor,
      reference,
      through,
      pairs,
    });
  }
}
