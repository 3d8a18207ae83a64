// The rows of the manual's tables on UV at the surface.
import { CHANNELS, STREAMS } from '@nearblue/science/radiation';
import { quantile } from '@nearblue/science/statistics';
import { causeRows } from './irradiance-causes';
import { brightestDayRows, everyDayRows } from './irradiance-norway';
import { offNodeErrors } from './irradiance-off-nodes';
import { row, signed } from './irradiance-rows';
import {
  disortFluxes,
  libradtranErrors,
  libradtranSimpleError,
  madronichErrors,
  omiTransmissions,
  percentOff,
  sbdartErrors,
  tuvErrors,
  tuvIndexErrors,
  tuvOzoneErrors,
} from './irradiance-truth';

const OFF_NODE_COLUMNS = 150;
/** DISORT's problems print smaller fluxes than this as zero. */
export const DISORT_FLOOR = 1e-30;
const THICKNESS_CLASSES = [0, 2, 5, 10, 20, 50, 100];

const rising = (values: number[]) => Float64Array.from(values).sort();
const median = (values: number[]) => quantile(rising(values), 0.5);

export function sizesOf(errors: number[]) {
  const sizes = rising(errors.map(Math.abs));
  return { median: quantile(sizes, 0.5), p95: quantile(sizes, 0.95), worst: quantile(sizes, 1) };
}

const formatSizes = (errors: number[], digits = 1) =>
  Object.values(sizesOf(errors))
    .map((size) => size.toFixed(digits))
    .join(' / ');

function bandRow(title: string, cases: { uva: number; uvb: number }[]): string {
  const bands = [cases.map(({ uva }) => uva), cases.map(({ uvb }) => uvb)];
  const biases = bands.map((errors) => signed(median(errors))).join(' / ');
  return row(title, cases.length, ...bands.map((errors) => formatSizes(errors)), biases);
}

function bandRows(): string[] {
  const high = ({ sunDeg }: { sunDeg: number }) => sunDeg <= 75;
  const low = ({ sunDeg }: { sunDeg: number }) => sunDeg > 75;
  const [sbdart, tuv] = [sbdartErrors(), tuvErrors()];
  return [
    bandRow('Table against SBDART, SZA to 75°', sbdart.filter(high)),
    bandRow('Table against SBDART, SZA 85°', sbdart.filter(low)),
    bandRow('Solver against TUV, SZA to 75°', tuv.filter(high)),
    bandRow('Solver against TUV, SZA 77 to 89°', tuv.filter(low)),
    bandRow('Table against TUV, 200 over 300 DU', tuvOzoneErrors()),
  ];
}

function solverRows(): string[] {
  const disort = [16, STREAMS].map((streams) => {
    const fluxes = disortFluxes(streams).filter(({ theirs }) => theirs > DISORT_FLOOR);
    const errors = fluxes.map(({ ours, theirs }) => percentOff(ours, theirs));
    return row(`DISORT's fluxes, with ${streams} streams`, errors.length, formatSizes(errors, 3));
  });
  const libradtran = (['clear', 'wc'] as const).map((example) => {
    const { sum, byNm } = libradtranErrors(example);
    const title = `libRadtran, ${example === 'wc' ? 'cloudy' : 'clear'}`;
    return row(title, byNm.length, `${formatSizes(byNm)}; ${signed(sum)} in their sum`);
  });
  const simple = signed(libradtranSimpleError());
  return [...disort, ...libradtran, row('libRadtran, diffuse over direct at 310 nm', 1, simple)];
}

/** OMI's cells by their cloud's optical thickness, with medians. */
export async function omiClasses() {
  const cells = await omiTransmissions();
  return THICKNESS_CLASSES.slice(1).map((most, i) => {
    const least = THICKNESS_CLASSES[i];
    const within = cells.filter(({ thickness }) => thickness > least && thickness <= most);
    return {
      title: `${least} to ${most}`,
      cells: within.length,
      theirs: median(within.map(({ theirs }) => theirs)),
      ours: median(within.map(({ ours }) => ours)),
      error: median(within.map(({ ours, theirs }) => percentOff(ours, theirs))),
    };
  });
}

export const truthRows = async () => [
  ...solverRows(),
  ...bandRows(),
  ...(await omiClasses()).map(({ title, cells, theirs, ours, error }) =>
    row(title, cells.toLocaleString('en'), theirs.toFixed(3), ours.toFixed(3), signed(error)),
  ),
];

export function uvIndexRows(): string[] {
  const tuv = tuvIndexErrors();
  const cases = {
    'The solver against TUV, to 75°': tuv.filter(({ sunDeg }) => sunDeg <= 75),
    'The solver against TUV, 77 to 89°': tuv.filter(({ sunDeg }) => sunDeg > 75),
    "The table against Madronich's formula": madronichErrors(),
  };
  return Object.entries(cases).map(([title, some]) => {
    const errors = some.map(({ error }) => error);
    return row(title, errors.length, formatSizes(errors), signed(median(errors)));
  });
}

export async function printIrradianceScores(): Promise<void> {
  for (const rowsOf of [brightestDayRows, causeRows, everyDayRows, uvIndexRows, truthRows])
    console.log(`${(await rowsOf()).join('\n')}\n`);
  const errors = offNodeErrors(OFF_NODE_COLUMNS);
  for (const [c, channel] of CHANNELS.entries())
    console.log(row(`\`${channel}\``, ...errors.map((range) => formatSizes(range[c], 2))));
}
