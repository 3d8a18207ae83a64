// `sensitivity`: how surface UV answers to each input (Li et al. 2015, section 4.2).
import { VERSION } from '@nearblue/core/assets';
import { numberColumn, textColumn, type Frame } from '@nearblue/insitu';
import { ANCILLARY, type Assumed } from '@nearblue/product';
import { CHANNELS, SKY_LIMITS, type IrradianceTable, type Sky } from '@nearblue/science/radiation';
import { FORMAT_VERSION } from '@nearblue/store';

interface State extends Sky {
  sunZenithDeg: number;
}

/** San Diego's annual means, from the paper's Table 3. Its ozone is in atm-cm, though headed Dobson. */
const PAPER_STATE: State = {
  profile: 'midlat_summer',
  sunZenithDeg: 45,
  ozoneDu: 300.5,
  aot550: 0.1114,
  lwpGm2: 68.9167,
};

export const BANDS = { uv: 'Total UV', uva: 'UV-A', uvb: 'UV-B' } as const;
export type Band = keyof typeof BANDS;
export const BAND_NAMES = Object.keys(BANDS) as Band[];
type ByBand = Record<Band, number>;

const CHANGES_PERCENT = [-80, -60, -40, -20, 0, 20, 40, 60, 80];
const SUN_ZENITHS_DEG = [0, 10, 20, 30, 40, 50, 60, 70, 80, 90];
const SKY_KEYS = { ozone: 'ozoneDu', aot: 'aot550', lwp: 'lwpGm2' } as const;

export type VariedInput = keyof typeof SKY_KEYS | 'sza';

const NO_WATER_VAPOUR =
  'Water vapour does not absorb from 280 to 400 nm, so it has no effect and is not an input of the table.';

export interface Step {
  panel: Panel['name'];
  input: VariedInput;
  /** Absent for the sun, which goes by degrees. */
  changePercent?: number;
  value: number;
  /** In W m-2. NaN where the value is outside the table. */
  irradiance: ByBand;
  /** The change from the panel's own irradiance (eq. 3). */
  percent: ByBand;
}

export interface Panel {
  name: 'base' | 'clear';
  state: State;
  irradiance: ByBand;
}

export interface Sensitivity {
  formatVersion: number;
  nearblueVersion: string;
  table: string;
  panels: Panel[];
  steps: Step[];
  notes: string[];
}

function irradianceIn(table: IrradianceTable, state: State): ByBand {
  const out = new Float64Array(CHANNELS.length).fill(NaN);
  const within = Object.values(SKY_KEYS).every(
    (key) => state[key] >= SKY_LIMITS[key][0] && state[key] <= SKY_LIMITS[key][1],
  );
  if (within) table.under(state)(state.sunZenithDeg, out);
  const [uva, uvb] = [out[CHANNELS.indexOf('uva')], out[CHANNELS.indexOf('uvb')]];
  return { uv: uva + uvb, uva, uvb };
}

function stepsOf(
  table: IrradianceTable,
  { name, state, irradiance: base }: Panel,
  input: VariedInput,
): Step[] {
  const step = (value: number, changePercent?: number): Step => {
    const key = input === 'sza' ? 'sunZenithDeg' : SKY_KEYS[input];
    const irradiance = irradianceIn(table, { ...state, [key]: value });
    const [uv, uva, uvb] = BAND_NAMES.map((band) => 100 * (irradiance[band] / base[band] - 1));
    return { panel: name, input, changePercent, value, irradiance, percent: { uv, uva, uvb } };
  };
  return input === 'sza'
    ? SUN_ZENITHS_DEG.map((degrees) => step(degrees))
    : CHANGES_PERCENT.map((change) => step(state[SKY_KEYS[input]] * (1 + change / 100), change));
}

/** Both panels of the paper's figure 5: about a base state, and about that state with no cloud and the sun at 30 degrees. */
export function sensitivityOf(
  table: IrradianceTable,
  { ozone, aot, lwp, sza }: Assumed & { sza?: number } = {},
): Sensitivity {
  const state = {
    profile: PAPER_STATE.profile,
    sunZenithDeg: sza ?? PAPER_STATE.sunZenithDeg,
    ozoneDu: ozone ?? PAPER_STATE.ozoneDu,
    aot550: aot ?? PAPER_STATE.aot550,
    lwpGm2: lwp ?? PAPER_STATE.lwpGm2,
  };
  const panel = (name: Panel['name'], own: State) => ({
    name,
    state: own,
    irradiance: irradianceIn(table, own),
  });
  const [base, clear] = [
    panel('base', state),
    panel('clear', { ...state, lwpGm2: 0, sunZenithDeg: 30 }),
  ];
  const steps = [
    ...(['ozone', 'aot', 'lwp', 'sza'] as const).flatMap((input) => stepsOf(table, base, input)),
    ...(['ozone', 'aot'] as const).flatMap((input) => stepsOf(table, clear, input)),
  ];
  const beyond = steps.flatMap(({ input, irradiance }) =>
    input !== 'sza' && Number.isNaN(irradiance.uv) ? ANCILLARY[input] : [],
  );
  const notes = [...new Set(beyond)].map(
    ({ title, least, most, units }) =>
      `The table holds ${title} from ${least} to ${most} ${units}. Steps beyond that are empty.`,
  );
  return {
    formatVersion: FORMAT_VERSION,
    nearblueVersion: VERSION,
    table: table.id,
    panels: [base, clear],
    steps,
    notes: [NO_WATER_VAPOUR, ...notes],
  };
}

export function sensitivityFrame({ steps }: Sensitivity): Frame {
  const column = (name: string, pick: (step: Step) => number) =>
    numberColumn(
      name,
      Float64Array.from(steps, (step) => Number(pick(step).toPrecision(6))),
    );
  return [
    textColumn(
      'panel',
      steps.map(({ panel }) => panel),
    ),
    textColumn(
      'input',
      steps.map(({ input }) => (input === 'sza' ? input : ANCILLARY[input].column)),
    ),
    column('change_percent', ({ changePercent = NaN }) => changePercent),
    column('value', ({ value }) => value),
    ...BAND_NAMES.map((band) => column(band, ({ irradiance }) => irradiance[band])),
    ...BAND_NAMES.map((band) => column(`${band}_percent`, ({ percent }) => percent[band])),
  ];
}
