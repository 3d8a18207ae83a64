// What a user of a record must know of its inputs.
import { countOf } from '@nearblue/core/text';
import {
  periodsOf,
  subjectsOf,
  variableIn,
  type BlockInputs,
  type StoredSpec,
} from '@nearblue/record';
import { periodsInYear } from './calibration';

/** Such as `2005-01..2005-12, 2011-03`. */
function runsOf(names: readonly string[], isIn: (name: string) => boolean): string {
  const runs: string[][] = [];
  for (const [at, name] of names.entries()) {
    if (!isIn(name)) continue;
    if (at > 0 && isIn(names[at - 1])) runs[runs.length - 1][1] = name;
    else runs.push([name]);
  }
  return [
    ...runs.slice(0, 8).map((run) => run.join('..')),
    ...(runs.length > 8 ? ['and more'] : []),
  ].join(', ');
}

export function warningsOn(spec: StoredSpec, blocks: readonly BlockInputs[]): string[] {
  const names = periodsOf(spec).map(({ name }) => name);
  return subjectsOf(spec).flatMap((subject) => {
    const [sums, what] = [
      blocks.flatMap((block) => block.sums).filter((one) => one.subject === subject),
      variableIn(subject) ?? subject,
    ];
    const filled = new Set(sums.map(({ period }) => period));
    const gaps = runsOf(names, (name) => !filled.has(name));
    const holed = new Set(sums.flatMap(({ period, failed }) => (failed > 0 ? period : [])));
    const ofSensors = spec.sensors.flatMap((sensor) => {
      const overlap = spec.calibration?.[subject]?.[sensor]?.periods.length ?? 0;
      if (!sums.some((one) => one.sensor === sensor))
        return `${sensor} has no files of ${what} in these periods`;
      if (sensor === spec.reference || overlap >= periodsInYear(spec)) return [];
      return overlap === 0
        ? `${sensor} shares no period with ${spec.reference} or a sensor tied to it, so its ${what} is not corrected, and is flagged uncalibrated`
        : `${sensor} has only ${countOf(overlap, 'period')} of overlap, so its offsets will change as more come, and other seasons are flagged uncalibrated`;
    });
    return [
      ...(gaps ? [`no sensor has files of ${what} for ${gaps}, which the record has empty`] : []),
      ...(holed.size > 0
        ? [`some files of ${what} failed in ${runsOf(names, (name) => holed.has(name))}`]
        : []),
      ...ofSensors,
    ];
  });
}
