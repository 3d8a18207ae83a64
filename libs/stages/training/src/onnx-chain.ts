// What `retrieve` does to a spectrum for UV reflectance and Kd, as one ONNX graph.
import { VERSION } from '@nearblue/core/assets';
import type { ModelCard, ModelFiles } from '@nearblue/models';
import { SOFT_LOG_SCALE } from '@nearblue/models/learning';
import { FLAGS, GREATEST_RRS, LOW_SCORE, type FlagName } from '@nearblue/product';
import {
  GREATEST_KD_380,
  KD_BANDS_NM,
  optionalBandsNm,
  RRS_FLOOR,
  STEP_MARGIN,
  UV_BANDS_NM,
} from '@nearblue/products';
import {
  LEAST_QUALITY_BANDS,
  nearestBand,
  pureSeawater,
  referenceBands,
} from '@nearblue/science/optics';
import { bandName } from '@nearblue/sensors';
import { openGraph, type Graph } from './onnx-graph';

const RRS = 'Rrs';

/** As `featuresOf`: the bands held within the training range, and whether a spectrum lies outside it. */
function heldIn({ op, any, columns }: Graph, { inputRange, shapeRange }: ModelCard) {
  const ends = (ranges: readonly (readonly number[])[], end: number, margin = 0) =>
    ranges.map((range) => range[end] + margin);
  const held = op('Min', op('Max', RRS, ends(inputRange, 0)), ends(inputRange, 1));
  const levels = op('Asinh', op('Div', held, SOFT_LOG_SCALE));
  const outside = any(op('Not', op('Equal', held, RRS)));
  if (!shapeRange) return { held, levels, outside };
  const before = [...shapeRange.keys()];
  const steps = op('Sub', columns(levels, ...before.map((b) => b + 1)), columns(levels, ...before));
  const tooLow = op('Less', steps, ends(shapeRange, 0, -STEP_MARGIN));
  const tooHigh = op('Greater', steps, ends(shapeRange, 1, STEP_MARGIN));
  return { held, levels, outside: op('Or', outside, any(op('Or', tooLow, tooHigh))) };
}

/** As `qualityOf`: whether too few bands lie within the bounds of the nearest water type. */
function hasLowScore(
  { op, apply, columns, table, sumOf, asFloat, integers }: Graph,
  bandsNm: readonly number[],
) {
  const { bands, table: types } = referenceBands(bandsNm, [...bandsNm.keys()]);
  const [means, lower, upper] = [0, 1, 2].map((part) =>
    table(
      Array.from(types).filter((_, i) => i % 3 === part),
      [types.length / 3 / bands.length, bands.length],
    ),
  );
  const given = columns(RRS, ...bands);
  const isGiven = op('Not', op('IsNaN', given));
  const [spectra, present] = [op('Where', isGiven, given, 0), asFloat(isGiven)];
  const lengthOf = (values: string) => op('Sqrt', sumOf(op('Mul', values, values)));
  const unit = op('Div', spectra, lengthOf(spectra));
  const timesTypes = (rows: string, part: string) => apply('Gemm', [rows, part], { transB: 1 });
  const lengths = op('Sqrt', timesTypes(present, op('Mul', means, means)));
  const cosines = op('Div', timesTypes(unit, means), lengths);
  const nearest = op('Squeeze', apply('ArgMax', [cosines], { axis: 1 }), integers(1));
  const length = lengthOf(op('Mul', op('Gather', means, nearest), present));
  const [least, most] = [lower, upper].map((part) =>
    op('Div', op('Gather', part, nearest), length),
  );
  const within = op('And', op('GreaterOrEqual', unit, least), op('LessOrEqual', unit, most));
  const [count, passing] = [present, asFloat(op('And', isGiven, within))].map(sumOf);
  const hasScore = op(
    'And',
    op('GreaterOrEqual', count, LEAST_QUALITY_BANDS),
    op('Not', op('IsNaN', sumOf(unit))),
  );
  return op('And', hasScore, op('Less', passing, op('Mul', count, LOW_SCORE)));
}

/** The models must be of one sensor. It takes the water to be deep, and the sun to be at zenith. */
export function chainAsOnnx(uv: ModelFiles, attenuation: ModelFiles) {
  const graph = openGraph();
  const { op, any, columns } = graph;
  const { inputBandsNm: bandsNm, sensor } = uv.card;
  const isWaters = (values: string, floors: number | number[]) =>
    op('And', op('Greater', values, floors), op('LessOrEqual', values, GREATEST_RRS));
  const green = nearestBand(bandsNm, 555);
  const isNan = op('IsNaN', RRS);
  const sound = isWaters(
    RRS,
    bandsNm.map((_, b) => (b <= green ? 0 : -GREATEST_RRS)),
  );
  const [missing, impossible] = [any(isNan), any(op('Not', op('Or', sound, isNan)))];
  const usable = op('Not', op('Or', missing, impossible));
  const blue = columns(RRS, 0);

  const outputs: Record<string, string> = {};
  function give(names: string[], values: string, { uncertainty }: ModelFiles, features: string) {
    const spreads = uncertainty ? op('Exp', graph.network(uncertainty.onnx, features)) : NaN;
    const halfWidths = op('Mul', values, spreads);
    names.forEach((name, c) => (outputs[name] = columns(values, c)));
    names.forEach((name, c) => (outputs[`${name}_unc`] = columns(halfWidths, c)));
  }

  const [ofUv, isLinear] = [heldIn(graph, uv.card), uv.card.encoding === 'linear'];
  const uvFeatures = isLinear ? op('Mul', ofUv.held, 100) : ofUv.levels;
  const raw = graph.network(uv.network.onnx, uvFeatures);
  const estimated = isLinear ? op('Div', raw, 100) : op('Mul', op('Exp', raw), blue);
  const unlikeWater = any(op('Not', isWaters(estimated, 0)));
  const kept = op('And', usable, op('Not', unlikeWater));
  give(UV_BANDS_NM.map(bandName), op('Where', kept, estimated, NaN), uv, uvFeatures);

  const ofKd = heldIn(graph, attenuation.card);
  // Two features for each UV band that is not measured, and one for the sun.
  const zeros = Array<number>(2 * optionalBandsNm(bandsNm).length + 1).fill(0);
  const kdFeatures = graph.sideBySide(ofKd.levels, op('Mul', columns(ofKd.levels, 0), zeros));
  const water = KD_BANDS_NM.map((nm) => pureSeawater(nm).aw);
  const Kd = op('Max', op('Exp', graph.network(attenuation.network.onnx, kdFeatures)), water);
  give(
    KD_BANDS_NM.map((nm) => `Kd_${nm}`),
    op('Where', usable, Kd, NaN),
    attenuation,
    kdFeatures,
  );

  const tooDark = op('Greater', outputs.Kd_380, GREATEST_KD_380);
  const raised: [FlagName, string][] = [
    ['missing_band', missing],
    ['non_physical', op('Or', impossible, op('And', usable, unlikeWater))],
    [
      'outside_training_range',
      op('And', usable, op('Or', op('Or', ofUv.outside, ofKd.outside), tooDark)),
    ],
    ['low_quality_score', hasLowScore(graph, bandsNm)],
    ['low_signal', op('And', usable, op('LessOrEqual', blue, RRS_FLOOR))],
  ];
  outputs.flags = op('Sum', ...raised.map(([name, truths]) => op('Where', truths, FLAGS[name], 0)));

  const models = { [uv.card.name]: uv.card.id, [attenuation.card.name]: attenuation.card.id };
  const inputs = bandsNm.map(bandName);
  const about = {
    ...{ sensor, ...models, nearblue_version: VERSION },
    columns: `${inputs.join(' ')}, in sr-1`,
    flags: raised.map(([name]) => `${name}=${FLAGS[name]}`).join(' '),
  };
  const bytes = graph.encode([RRS, bandsNm.length], outputs, about);
  return { bytes, sensor, models, inputs, outputs: Object.keys(outputs) };
}
