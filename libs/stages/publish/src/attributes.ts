import { VERSION } from '@nearblue/assets';
import type { AttributeValue, Output, Plan } from '@nearblue/jobs';
import { extentOf, isoDate } from '@nearblue/periods';
import { findSensor } from '@nearblue/sensors';
import { FORMAT_VERSION } from '@nearblue/store';

const LEVELS = { l2: 'Level-2', l3b: 'Level-3 binned', l3m: 'Level-3 mapped' };

export function titleOf({ simulated, sensor, period }: Plan, output: Output): string {
  return `${simulated ? 'SIMULATED: ' : ''}${output.title}, ${findSensor(sensor).title}, ${period.name}`;
}

export function sourceOf({ simulated, recipe }: Plan): string {
  return `${simulated ? "Simulated files in NASA OBPG's" : 'NASA OBPG'} ${LEVELS[recipe.level]} ${simulated ? 'layout' : 'files'}`;
}

export function timeCoverage({ period }: Plan): [start: string, end: string] {
  const { first, last } = extentOf(period);
  return [`${isoDate(first)}T00:00:00Z`, `${isoDate(last)}T23:59:59Z`];
}

/** The global attributes of a product. They follow from its key, so equal keys give equal bytes. */
export function globalAttributes(plan: Plan, output: Output): Record<string, AttributeValue> {
  const { platform, instrument } = findSensor(plan.sensor);
  const [start, end] = timeCoverage(plan);
  const models = Object.entries(output.models).map(([name, id]) => `${name}:${id}`);
  return {
    Conventions: 'CF-1.10',
    title: titleOf(plan, output),
    source: sourceOf(plan),
    references: output.reference,
    simulated: String(plan.simulated),
    product: output.product,
    sensor: plan.sensor,
    platform,
    instrument,
    period: plan.period.name,
    time_coverage_start: start,
    time_coverage_end: end,
    resolution: plan.recipe.tiling.grid.resolution,
    ...(plan.recipe.level === 'l2' && { l2_flag_names: plan.recipe.flags.join(',') }),
    ...(output !== plan.outputs[0] && { retrieved_per: plan.retrievePer }),
    ...(output.options.method && { method: output.options.method }),
    ...(output.options.settings as Record<string, number> | undefined),
    ...(models.length > 0 && { models: models.join(' ') }),
    nearblue_version: VERSION,
    nearblue_format_version: FORMAT_VERSION,
    nearblue_key: output.key,
  };
}
