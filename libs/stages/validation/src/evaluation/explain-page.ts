import type { LossCurve } from '@nearblue/models';
import { formatNumber, linesPlot, markup, page, stripPlot, table } from '@nearblue/reports';
import { NOISE_PERCENT, type Attribution, type Explanation } from './explain';
import { formatByBand } from './score';

function shapleyPlots({ inputs, units, shapley }: Attribution) {
  const ranks = shapley.spectra.map((band) =>
    band.map((Rrs) => band.filter((other) => other < Rrs).length / band.length),
  );
  return shapley.outputs.map(({ output, values }) =>
    stripPlot(
      output,
      `Shapley value (${units})`,
      inputs.map((name, i) => ({
        name,
        points: values[i].map((x, row) => ({ x, rank: ranks[i][row] })),
      })),
    ),
  );
}

const noiseOn = ({ noise }: Explanation, input: string) =>
  noise.filter((entry) => entry.input === input);

function noisePlots(explanation: Explanation) {
  const { inputs, outputs, noise } = explanation;
  return outputs.flatMap((output, o) =>
    noise[0].mardPercent[o] === null
      ? []
      : linesPlot(
          output,
          { x: 'noise (±%)', y: 'MARD (%)' },
          [...inputs, 'all'].map((name) => ({
            name,
            points: noiseOn(explanation, name).map(({ percent, mardPercent }) => ({
              x: percent,
              y: mardPercent[o] ?? NaN,
            })),
          })),
        ),
  );
}

const lossPlot = (curve: LossCurve) =>
  linesPlot(
    `${curve.network}, kept at epoch ${curve.keptEpoch}`,
    { x: 'epoch', y: 'loss' },
    (['training', 'validation'] as const).map((name) => ({
      name,
      points: curve[name].map((y, i) => ({ x: i + 1, y })),
    })),
  );

/** Rows of MARD at each level of noise, under their headings. */
export const noiseRows = (explanation: Explanation) => [
  ['Noise on', 'none', ...NOISE_PERCENT.map((percent) => `±${percent}%`)],
  ...[...explanation.inputs, 'all'].map((input) => [
    input,
    ...noiseOn(explanation, input).map(({ mardPercent }) => formatByBand(mardPercent, 1)),
  ]),
];

/** Rows of the mean absolute Shapley values, under their headings. */
export const shapleyRows = ({ inputs, outputs, shapley }: Attribution) => [
  ['Input', ...outputs],
  ...inputs.map((input, i) => [
    input,
    ...shapley.outputs.map(({ meanAbsolute }) => formatNumber(meanAbsolute[i])),
  ]),
];

export async function explanationPage(
  explanation: Explanation,
  curves: readonly LossCurve[] = [],
): Promise<string> {
  const { model, data, outputs, units, shapley, noise } = explanation;
  const plots = async (drawn: ReturnType<typeof linesPlot>[]) =>
    markup`<div class="plots">${await Promise.all(drawn)}</div>`;
  const tabled = ([headings, ...rows]: string[][]) => table(headings, rows);
  const networks = explanation.networks.map(
    async (network, n) => markup`<h2>Network ${n + 1}: ${network.name}</h2>
<p>The same for this network's own outputs. Units: ${network.units}.</p>
${await plots(shapleyPlots(network))}${tabled(shapleyRows(network))}`,
  );
  return page(
    `The ${model.name} model ${model.id} of ${model.sensor}`,
    explanation.simulated,
    markup`<p>Spectra: ${data}.</p>
<h2>Shapley values</h2>
<p>What each band adds to the result, for ${shapley.spectra[0].length} spectra against a background of ${shapley.background}. Red is a high value of the band, and blue a low one. The table has the mean absolute values, in ${units}.</p>
${await plots(shapleyPlots(explanation))}${tabled(shapleyRows(explanation))}
${await Promise.all(networks)}
<h2>Error against input noise</h2>
<p>MARD in percent at ${outputs.join(' / ')}, on ${noise[0].n} spectra with uniform noise.</p>
${await plots(noisePlots(explanation))}${tabled(noiseRows(explanation))}
${curves.length > 0 && markup`<h2>Training</h2>${await plots(curves.map(lossPlot))}`}`,
  );
}
