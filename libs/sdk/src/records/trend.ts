import { formatSlope, trendsOf } from '@nearblue/analysis/record';
import { formatNumber } from '@nearblue/reports';
import { existingStore } from '@nearblue/store';
import { cancellable, type Options } from '../caller';
import { listOf, storeOf } from '../options/values';
import { answer } from '../outcome';
import { withPool } from '../temporal/local-worker';

export async function trend(options: Options & { name: string }) {
  const location = storeOf(options);
  const store = await existingStore(location);
  const result = await cancellable(options, (signal) =>
    withPool(options, (pool) =>
      trendsOf(store, {
        record: options.name,
        variables: listOf(options.typed?.variables),
        goodOnly: options.goodOnly ?? false,
        run(request) {
          signal.throwIfAborted();
          return pool.run('trendOfChunk', location, request);
        },
        onProgress: (variable, done, total) =>
          options.progress({ stage: `the trend of ${variable}`, done, total }),
      }),
    ),
  );
  for (const warning of result.warnings) options.say(`warning: ${warning}`);
  return answer(result, [
    ...result.variables.flatMap(({ variable, units, region, cells, significant, discoveries }) => [
      `${result.simulated ? 'SIMULATED. ' : ''}${variable}, ${result.period}: ${formatSlope(region)} ${units} a decade over the map (95% interval), p = ${formatNumber(region.p)}`,
      `  of ${cells.toLocaleString('en')} cells, ${significant.toLocaleString('en')} have p under 0.05, and ${discoveries.toLocaleString('en')} stay with false discoveries kept to 5%`,
      `  map  ${result.pictures[variable]}`,
    ]),
    '',
    `Zarr  ${result.path}`,
    `HTML  ${result.html}`,
  ]);
}
