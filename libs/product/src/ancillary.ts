/** What products take from files of the atmosphere, with the names that tables give them. */
export const ANCILLARY = {
  ozone: { column: 'ozone_du', title: 'ozone', units: 'DU', least: 50, most: 800, usual: 300 },
  aot: {
    column: 'aot550',
    title: 'aerosol optical thickness',
    units: 'at 550 nm',
    least: 0,
    most: 10,
    usual: 0.1,
  },
  lwp: {
    column: 'lwp_g_m2',
    title: 'liquid water path',
    units: 'g m-2',
    least: 0,
    most: 5000,
    usual: 0,
  },
  sst: {
    column: 'sst',
    title: 'sea surface temperature',
    units: 'degrees C',
    least: -2.5,
    most: 45,
    usual: 20,
  },
} as const;

export type AncillaryInput = keyof typeof ANCILLARY;
export const ANCILLARY_INPUTS = Object.keys(ANCILLARY) as AncillaryInput[];

/** Other names that leave no doubt about the units. Ozone in any others is out of range. */
const ALIASES: Record<AncillaryInput, string[]> = {
  ozone: ['ozone', 'o3_du'],
  aot: ['aot_550', 'aod550', 'aod_550'],
  lwp: ['lwp_gm2', 'lwp_g_m_2'],
  sst: ['sst_c', 'wt'],
};

/** What a table may call an input, the standard name first. */
export const columnNamesOf = (input: AncillaryInput) => [
  ANCILLARY[input].column,
  ...ALIASES[input],
];

export const isInRange = (input: AncillaryInput, value: number) =>
  value >= ANCILLARY[input].least && value <= ANCILLARY[input].most;

/** The values that a user asks for where an input is missing. */
export type Assumed = Partial<Record<AncillaryInput, number>>;

/** As `--assume` takes them. */
export const formatAssumed = (assumed: Assumed) =>
  Object.entries(assumed)
    .map(([input, value]) => `${input}=${value}`)
    .join(',');

/** The assumptions about some inputs. */
export const assumedOf = (inputs: readonly AncillaryInput[], assumed: Assumed = {}): Assumed =>
  Object.fromEntries(
    inputs.flatMap((input) => (input in assumed ? [[input, assumed[input]]] : [])),
  );
