// What a ground station can measure that the irradiance table also gives.
import { CHANNELS } from '@nearblue/science/radiation';

export interface Variable {
  name: string;
  kind: 'band' | 'spectral' | 'dose';
  units: string;
  /** More than the sun gives above the atmosphere, with room for bright cloud. */
  most: number;
  /** The variables that it is the sum of, or else itself. */
  parts: readonly string[];
  /** For a dose, the irradiance that it is the integral of. */
  rate?: string;
  nm?: number;
}

const MOST_W_M2 = { uv: 150, uva: 130, uvb: 25, par: 900 };
/** No day has more than this much of an overhead sun. */
const FULL_SUN_S = 12 * 3600;

const partsOf = (band: string) => (band === 'uv' ? ['uva', 'uvb'] : [band]);

export const VARIABLES: readonly Variable[] = [
  ...Object.entries(MOST_W_M2).map(([name, most]): Variable => ({
    name,
    kind: 'band',
    units: 'W m-2',
    most,
    parts: partsOf(name),
  })),
  ...(['uv', 'uva', 'uvb'] as const).map((rate): Variable => ({
    name: `${rate}_dose`,
    kind: 'dose',
    units: 'J m-2 d-1',
    most: MOST_W_M2[rate] * FULL_SUN_S,
    parts: partsOf(rate).map((part) => `${part}_dose`),
    rate,
  })),
  ...CHANNELS.filter((name) => name.startsWith('Es_')).map((name): Variable => ({
    name,
    kind: 'spectral',
    units: 'W m-2 nm-1',
    most: 3,
    parts: [name],
    nm: Number(name.slice(3)),
  })),
];

export const isVariable = (name: string) => VARIABLES.some((one) => one.name === name);

export const WAVELENGTHS_NM = VARIABLES.flatMap(({ nm }) => nm ?? []);

/** A spectral value is a mean over 1 nm. This is half of that. */
export const HALF_WIDTH_NM = 0.5;

/** The spectral variable whose band holds a channel's centre. */
export const variableAt = (channelNm: number) =>
  VARIABLES.find(({ nm = NaN }) => Math.abs(nm - channelNm) <= HALF_WIDTH_NM);
