import type { AncillaryInput } from '@nearblue/product';
import type { Quantity } from './units';

/** A variable that gives an input. */
export interface InputVariable {
  input: AncillaryInput;
  /** The first of these that the file has is read. */
  names: readonly string[];
  /** What the variable holds, if that is not the input itself. */
  quantity?: Quantity;
  /** The units that the product's specification fixes, for a product whose files state none. */
  specifiedUnits?: string;
}

export interface AtmosphereProduct {
  /** NASA's short name, where it has one. */
  id: string;
  /** What a header calls it, if not its id. */
  title?: string;
  /** Its version in CMR. A product without one is not listed there under its id. */
  version?: string;
  /** How its published names begin. The groups are `year`, and `month`, `date`, `yday` or `hour`. */
  fileNames: readonly RegExp[];
  /** Attributes that tell it from products with the same variables, once its name is lost. */
  marks?: Readonly<Record<string, RegExp>>;
  span: 'instants' | 'day' | 'month';
  pass?: 'morning' | 'afternoon';
  reanalysis?: boolean;
  /** Its HDF-EOS5 grid. A subset of it has the variables at its root. */
  grid?: string;
  /** Value = scale x (stored - offset), and not CF's rule. */
  modisScaling?: boolean;
  sources: readonly InputVariable[];
}

const YEAR = String.raw`(?<year>\d{4})`;
const MONTH = String.raw`${YEAR}(?<month>\d\d)`;
const DATE = String.raw`${MONTH}(?<date>\d\d)`;
const YDAY = String.raw`${YEAR}(?<yday>\d{3})`;
const HOUR = String.raw`(?<hour>\d\d)`;

const begins = (text: TemplateStringsArray, ...parts: string[]) =>
  new RegExp(`^${String.raw(text, ...parts)}`);

/** Giovanni's copy of one variable, for one day or month. */
const giovanni = (id: string) => begins`(?:scrubbed|subsetted)\.${id}_\w+\.${DATE}\.`;

const MERRA_SOURCES = {
  slv: [
    { input: 'ozone', names: ['TO3'] },
    { input: 'lwp', names: ['TQL'] },
    { input: 'sst', names: ['TS'] },
  ],
  aer: [{ input: 'aot', names: ['TOTEXTTAU'] }],
} as const;

const merra = (kind: 'slv' | 'aer', span: 'instants' | 'month'): AtmosphereProduct => ({
  id: `M2T${span === 'month' ? 'M' : '1'}NX${kind.toUpperCase()}`,
  title: 'MERRA-2',
  version: '5.12.4',
  fileNames: [
    span === 'month'
      ? begins`MERRA2_\d{3}\.tavgM_2d_${kind}_Nx\.${MONTH}\.`
      : begins`MERRA2_\d{3}\.tavg1_2d_${kind}_Nx\.${DATE}\.`,
  ],
  span,
  reanalysis: true,
  sources: MERRA_SOURCES[kind],
});

const ancillary = (kind: 'MET' | 'AER', source: InputVariable): AtmosphereProduct => ({
  id: `OBPG ${kind}`,
  fileNames: [
    begins`GMAO_[A-Z0-9]+\.${DATE}T${HOUR}0000\.${kind}\.`,
    begins`N${YDAY}${HOUR}_${kind === 'MET' ? '(?:MET_)?' : 'AER_'}MERRA2_1h\.`,
  ],
  span: 'instants',
  reanalysis: true,
  sources: [source],
});

const omi = (
  id: string,
  level: RegExp,
  grid: string,
  source: InputVariable,
): AtmosphereProduct => ({
  id,
  version: '003',
  fileNames: [
    begins`OMI-Aura_L3-${id}_${YEAR}m(?<month>\d\d)(?<date>\d\d)_v(?<version>\d{3})`,
    giovanni(id),
  ],
  marks: { InstrumentName: /^OMI$/, ProcessLevel: level },
  span: 'day',
  pass: 'afternoon',
  grid,
  sources: [source],
});

function modis(
  id: string,
  span: 'day' | 'month',
  pass: 'morning' | 'afternoon',
): AtmosphereProduct {
  const mean = (name: string) => `${name}_Mean${span === 'month' ? '_Mean' : ''}`;
  // The combined thickness adds bright land, and collection 5.1 has only the last name.
  const aerosol = [
    'Aerosol_Optical_Depth_Land_Ocean',
    'AOD_550_Dark_Target_Deep_Blue_Combined',
    'Optical_Depth_Land_And_Ocean',
  ];
  return {
    id,
    version: '6.1',
    fileNames: [begins`${id}\.A${YDAY}\.`, giovanni(id)],
    span,
    pass,
    modisScaling: true,
    sources: [
      { input: 'aot', names: aerosol.map(mean) },
      { input: 'lwp', names: [mean('Cloud_Water_Path_Liquid')] },
    ],
  };
}

const cosp = (id: string, span: 'day' | 'month'): AtmosphereProduct => ({
  id,
  version: '6.2',
  fileNames: [begins`${id}\.A${YDAY}\.`],
  span,
  sources: [
    { input: 'lwp', names: ['Cloud_Water_Path_Liquid/Mean', 'Cloud_Water_Path_Liquid_Mean'] },
  ],
});

const airs = (id: string, span: 'day' | 'month', days: string): AtmosphereProduct => ({
  id,
  version: '7.0',
  fileNames: [
    begins`AIRS\.${YEAR}\.(?<month>\d\d)\.(?<date>\d\d)\.L3\.RetStd_IR0${days}\.`,
    giovanni(id),
  ],
  span,
  pass: 'afternoon',
  sources: [{ input: 'ozone', names: ['TotO3_A'], specifiedUnits: 'DU' }],
});

const sst = (span: 'day' | 'month', code: string): AtmosphereProduct => ({
  id: `OBPG SST ${code}`,
  title: 'OBPG SST',
  fileNames: [
    begins`[A-Z][A-Z0-9_]*\.${DATE}(?:_\d{8})?\.L3m\.${code}\.N?SST\.`,
    begins`[A-Z]${YDAY}(?:\d{7})?\.L3m_${code}_(?:SNPP_|JPSS\d_)?N?SST_`,
  ],
  marks: { processing_level: /^L3 Mapped$/, temporal_range: span === 'day' ? /day/ : /month/ },
  span,
  sources: [{ input: 'sst', names: ['sst'] }],
});

const OMI_OZONE: InputVariable = { input: 'ozone', names: ['ColumnAmountO3'] };

export const OMUVBD = omi('OMUVBd', /^3$/, 'OMI UVB Product', {
  input: 'lwp',
  names: ['CloudOpticalThickness'],
  quantity: 'cloudThickness',
});

export const PRODUCTS: readonly AtmosphereProduct[] = [
  merra('slv', 'instants'),
  merra('slv', 'month'),
  merra('aer', 'instants'),
  merra('aer', 'month'),
  ancillary('MET', { input: 'ozone', names: ['TO3'] }),
  ancillary('AER', { input: 'aot', names: ['TOTEXTTAU'] }),
  omi('OMTO3d', /^3$/, 'OMI Column Amount O3', OMI_OZONE),
  omi('OMTO3e', /^3e$/, 'OMI Column Amount O3', OMI_OZONE),
  OMUVBD,
  modis('MOD08_D3', 'day', 'morning'),
  modis('MYD08_D3', 'day', 'afternoon'),
  modis('MOD08_M3', 'month', 'morning'),
  modis('MYD08_M3', 'month', 'afternoon'),
  cosp('MCD06COSP_D3_MODIS', 'day'),
  cosp('MCD06COSP_M3_MODIS', 'month'),
  airs('AIRS3STD', 'day', '01'),
  airs('AIRS3STM', 'month', '(?:2[89]|3[01])'),
  {
    id: 'SWDB_L3M10',
    fileNames: [giovanni('SWDB_L3M10')],
    span: 'month',
    sources: [{ input: 'aot', names: ['aerosol_optical_thickness_550_land_ocean'] }],
  },
  sst('day', 'DAY'),
  sst('month', 'MO'),
];

/** Variables that files of many other kinds have too, so that they identify nothing. */
export const COMMON_NAMES = ['TS', 'sst', 'CloudOpticalThickness'];
