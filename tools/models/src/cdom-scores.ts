// The CDOM figures of docs/reference/validation.md, by the code of `nearblue validate`.
import { cdom } from '@nearblue/products/cdom';
import type { Frame } from '@nearblue/insitu';
import { modelsIn } from '@nearblue/models';
import { SENSOR_IDS } from '@nearblue/sensors';
import { validateStations, type Statistics } from '@nearblue/validation';
import { CDOM_SETS } from './cdom-data';
import { frameOf } from './reference-data';

export interface Scored {
  sensor?: string;
  method?: string;
  /** A shipped model's id. */
  model?: string;
}

/** By variable. */
export async function scoreCdom(
  frame: Frame,
  { sensor = 'seawifs', method = 'dqaag', model }: Scored,
) {
  const summary = { file: '', format: 'delimited', rows: 0, stations: 0, badRows: 0 } as const;
  const { validation } = await validateStations([{ frame, summary: { ...summary, notes: [] } }], {
    sensor,
    products: ['cdom'],
    methods: [method],
    iops: true,
    models: modelsIn(undefined, { cdom: model }),
  });
  return new Map(validation.statistics.map((one) => [one.variable, one]));
}

/** As Wang et al. 2026 print them. */
export const formatAgreement = ({ mard, rmsd, r2 }: Statistics) =>
  `${mard.toFixed(3)} / ${rmsd.toPrecision(rmsd < 0.1 ? 2 : 3)} / ${r2.toFixed(3)}`;

/** The manual's rows for the baselines. A2018 differs where a sensor lacks 510 nm. */
export const BASELINE_RUNS: Scored[] = [
  ...(cdom.methods ?? []).slice(1).map((method) => ({ method })),
  { method: 'a2018', sensor: 'viirs-snpp' },
];

export async function printCdomScores(sensors: readonly string[], model?: string): Promise<void> {
  const runs: Scored[] = [
    ...(sensors.length > 0 ? sensors : SENSOR_IDS).map((sensor) => ({ sensor, model })),
    ...(sensors.length > 0 ? [] : BASELINE_RUNS),
  ];
  for (const set of CDOM_SETS) {
    const frame = await frameOf(set);
    for (const run of runs) {
      for (const [variable, one] of await scoreCdom(frame, run)) {
        const covered = one.coverage ? `, ${(100 * one.coverage).toFixed(0)}% within _unc` : '';
        console.log(
          `${set.name}, ${run.sensor ?? 'seawifs'} ${run.method ?? 'dqaag'}, ${variable}: N = ${one.n}, ${formatAgreement(one)}, bias ${one.bias.toPrecision(2)}${covered}`,
        );
      }
    }
  }
}
