// uv-irradiance against the daily doses of the Norwegian UV network: the rows of docs/reference/ground.md.
import { calendarOf, DAY_MS } from '@nearblue/core/periods';
import { findNumbers, numbersIn, textsIn, type Frame } from '@nearblue/insitu';
import { openIrradianceEstimator } from '@nearblue/retrieval';
import { SKY_LIMITS } from '@nearblue/science/radiation';
import { measuresOf, type Pair } from '@nearblue/science/statistics';
import { row, signed } from './irradiance-rows';
import { readReference } from './reference-data';

/** The files give no aerosol. This is the manual's usual value, and is not fitted. */
const AOT550 = 0.1;
/** The files' column for each of the product's doses. */
const COLUMNS = {
  uva_dose: 'uva_dose',
  uvb_dose: 'uvb_dose',
  erythemal_dose: 'erythemal_J_m2',
};
/** They leave the water path within 1%. */
const BISECTIONS = 9;

interface StationDay {
  station: string;
  month: number;
  noonZenithDeg: number;
  ozoneDu: number;
  /** The network's own, from the same radiometer. It only sorts the days. */
  cloudTransmittance: number;
  doses: Pair[];
}

type Group = [title: string, has: (day: StationDay) => boolean];

async function estimate(frame: Frame, lwpGm2?: Float64Array) {
  const assumed = { aot: AOT550, lwp: 0 };
  const estimator = await openIrradianceEstimator({ assumed, say: console.error });
  const day = Float64Array.from(numbersIn(frame, 'time'), (ms) => Math.floor(ms / DAY_MS));
  const own: Partial<Record<string, Float64Array>> = { day, lwp_g_m2: lwpGm2 };
  const inputs = frame.filter(({ name }) => ['lat', 'lon', 'ozone_du'].includes(name));
  const { values } = await estimator.estimate({
    length: day.length,
    column: (...names) => own[names[0]] ?? findNumbers(inputs, names),
    words: () => undefined,
  });
  return values;
}

/** The water path under which each day has its measured PAR, or next to none if it is brighter than a clear one. */
async function cloudFromPar(frame: Frame): Promise<Float64Array> {
  const measured = numbersIn(frame, 'photons_400_700_mol_m2');
  let step = Math.log1p(SKY_LIMITS.lwpGm2[1]) / 2;
  let logs = new Float64Array(measured.length).fill(step);
  for (let i = 0; i < BISECTIONS; i++) {
    const { par_dose } = await estimate(frame, logs.map(Math.expm1));
    const half = (step /= 2);
    logs = logs.map((log, day) => log + (par_dose[day] > measured[day] ? half : -half));
  }
  return logs.map(Math.expm1);
}

async function daysOf(frame: Frame, lwpGm2?: Float64Array): Promise<StationDay[]> {
  const estimated = await estimate(frame, lwpGm2);
  const names = ['time', 'noon_zenith', 'ozone_du', 'noon_cloud_transmittance'];
  const [times, zeniths, ozone, clouds] = names.map((name) => numbersIn(frame, name));
  const doses = Object.entries(COLUMNS).map(([name, column]) => [
    estimated[name],
    numbersIn(frame, column),
  ]);
  return textsIn(frame, 'station').map((station, i) => ({
    station,
    month: calendarOf(Math.floor(times[i] / DAY_MS)).month,
    noonZenithDeg: zeniths[i],
    ozoneDu: ozone[i],
    cloudTransmittance: clouds[i],
    doses: doses.map(([ours, theirs]) => ({ estimated: ours[i], measured: theirs[i] })),
  }));
}

/** The days, and each dose's median bias and median absolute relative difference, in percent. */
function cellsOf(days: readonly StationDay[]): string[] {
  const figures = Object.keys(COLUMNS).map((_, dose) => {
    const { mpd, mapd } = measuresOf(days.map(({ doses }) => doses[dose]));
    return `${signed(mpd)} / ${mapd.toFixed(1)}`;
  });
  return [days.length.toLocaleString('en'), ...figures];
}

const stationsIn = (days: readonly StationDay[]) =>
  [...new Set(days.map(({ station }) => station))].map((name): Group => [
    name,
    ({ station }) => station === name,
  ]);

/** Classes between the edges, and one beyond each end. */
function classesOf(title: string, edges: number[], of: (day: StationDay) => number): Group[] {
  return [-Infinity, ...edges].map((least, i) => {
    const most = edges.at(i) ?? Infinity;
    const range =
      i === 0 ? `to ${most}` : i < edges.length ? `${least} to ${most}` : `over ${least}`;
    return [title.replace('#', range), (day) => of(day) > least && of(day) <= most];
  });
}

const byZenith = (edges: number[]) =>
  classesOf('Noon zenith angle #°', edges, (day) => day.noonZenithDeg);
const byCloud = (edges: number[]) =>
  classesOf('Noon cloud transmittance #', edges, (day) => day.cloudTransmittance);

const rowsOf = (days: readonly StationDay[], groups: readonly Group[]) =>
  groups.map(([title, has]) => row(title, ...cellsOf(days.filter(has))));

export async function brightestDayRows(): Promise<string[]> {
  const days = await daysOf(await readReference('measured/norway_uv_clear_days.csv'));
  return rowsOf(days, [
    ['All', () => true],
    ...stationsIn(days),
    ...byZenith([40, 50, 60]),
    ...classesOf('Ozone # DU', [280, 340], (day) => day.ozoneDu),
    ...byCloud([0.92, 0.98]),
  ]);
}

export async function everyDayRows(): Promise<string[]> {
  const frame = await readReference('measured/norway_uv_daily.csv');
  const [clear, cloudy] = [await daysOf(frame), await daysOf(frame, await cloudFromPar(frame))];
  const isSummer = ({ month }: StationDay) => month >= 7 && month <= 9;
  const isWinter = ({ month }: StationDay) => month === 2 || month === 3;
  const isLow = ({ station }: StationDay) => station !== 'FIN';
  const within = (season: string, has: Group[1], groups: Group[]) =>
    groups.map(([title, also]): Group => [`${season}${title}`, (day) => has(day) && also(day)]);
  return [
    ...rowsOf(clear, [['All, with no cloud', () => true]]),
    ...rowsOf(cloudy, [
      ['All', () => true],
      ...within('July to September, ', isSummer, stationsIn(cloudy)),
      ...within('February and March, ', isWinter, stationsIn(cloudy)),
      ...within('', isLow, byZenith([50, 70, 80])),
      ...within('', (day) => isLow(day) && isSummer(day), byCloud([0.3, 0.6, 0.9])),
    ]),
  ];
}
