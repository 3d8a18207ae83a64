import { VERSION } from '@nearblue/core/assets';
import {
  asSeenBy,
  isAirAlone,
  type AttributeValue,
  type Output,
  type OutputAir,
  type Plan,
  type Recipe,
} from '@nearblue/jobs';
import { extentOf, isoDate } from '@nearblue/core/periods';
import { formatAssumed } from '@nearblue/product';
import { ATMOSPHERE, findInstrument } from '@nearblue/sensors';
import { FORMAT_VERSION } from '@nearblue/store';

const LEVELS = { l2: 'Level-2', l3b: 'Level-3 binned', l3m: 'Level-3 mapped' };

/** Nothing, for a product of the atmosphere alone. */
export const sensorOf = ({ sensor }: Plan) =>
  sensor === ATMOSPHERE ? undefined : findInstrument(sensor);

export function titleOf(plan: Plan, output: Output): string {
  const parts = [output.title, sensorOf(plan)?.title, plan.period.name];
  return `${plan.simulated ? 'SIMULATED: ' : ''}${parts.filter(Boolean).join(', ')}`;
}

function sourceOfAir({ simulated, assumed }: OutputAir): string {
  const assumptions = formatAssumed(assumed);
  return `${simulated ? 'Simulated' : 'Gridded'} atmosphere${assumptions && `, assuming ${assumptions} where missing`}`;
}

/** `plan` is the whole one, whose `simulated` is about its granules. */
export function sourceOf({ simulated, recipe }: Plan, { air, radiances }: Output): string {
  if (radiances)
    return `${simulated ? 'Simulated ' : ''}Level-1B radiances${radiances.standard ? ` and ${radiances.standardTitle} maps` : ''}`;
  if (air?.alone) return sourceOfAir(air);
  const granules = `${simulated ? "Simulated files in NASA OBPG's" : 'NASA OBPG'} ${LEVELS[recipe.level]} ${simulated ? 'layout' : 'files'}`;
  return air ? `${granules}. ${sourceOfAir(air)}` : granules;
}

export function timeCoverage({ period }: Plan): [start: string, end: string] {
  const { first, last } = extentOf(period);
  return [`${isoDate(first)}T00:00:00Z`, `${isoDate(last)}T23:59:59Z`];
}

const flagAttributes = ({ flags, flagsByVersion }: Recipe) => ({
  l2_flag_names: flags.join(','),
  ...(flagsByVersion && {
    l2_flag_names_by_version: Object.entries(flagsByVersion)
      .map(([version, own]) => `${version || 'unknown'}:${own.join(',')}`)
      .join(' '),
  }),
});

/** The global attributes of a product. They follow from its key, so equal keys give equal bytes. */
export function globalAttributes(whole: Plan, output: Output): Record<string, AttributeValue> {
  const plan = asSeenBy(whole, output);
  const [sensor, assumed] = [sensorOf(plan), formatAssumed(output.air?.assumed ?? {})];
  const [start, end] = timeCoverage(plan);
  const models = Object.entries({ ...output.models, ...output.air?.tables }).map(
    ([name, id]) => `${name}:${id}`,
  );
  return {
    Conventions: 'CF-1.10',
    title: titleOf(plan, output),
    source: sourceOf(whole, output),
    references: output.reference,
    simulated: String(plan.simulated),
    product: output.product,
    sensor: plan.sensor,
    ...(sensor && { platform: sensor.platform, instrument: sensor.instrument }),
    period: plan.period.name,
    time_coverage_start: start,
    time_coverage_end: end,
    resolution: plan.recipe.tiling.grid.resolution,
    ...(sensor && plan.recipe.level === 'l2' && flagAttributes(plan.recipe)),
    ...(output !== plan.outputs[0] && { retrieved_per: plan.retrievePer }),
    ...(isAirAlone(output) && { retrieved_per: 'day' }),
    ...(assumed && { assumed }),
    ...(output.options.method && { method: output.options.method }),
    ...Object.fromEntries(
      Object.entries(output.upstream ?? {}).map(([name, { method = '' }]) => [
        `${name}_method`,
        method,
      ]),
    ),
    ...(output.options.settings as Record<string, number | number[]> | undefined),
    ...(models.length > 0 && { models: models.join(' ') }),
    nearblue_version: VERSION,
    nearblue_format_version: FORMAT_VERSION,
    nearblue_key: output.key,
  };
}
