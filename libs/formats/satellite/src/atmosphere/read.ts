import { basename } from 'node:path';
import { BadFileError } from '@nearblue/core/errors';
import { withHdf4 } from '../hdf4';
import { hasDataSignature, isHdf4, readHead, textOf, withNetcdf, type NetcdfFile } from '../netcdf';
import { ANCILLARY, type AncillaryInput } from '@nearblue/product';
import { unlikePublished } from './axes';
import type { AtmosphereHeader } from './header';
import { layoutOf } from './layout';
import { readMap, type MapVariable } from './maps';
import { metadataOf } from './metadata';
import { datesInName } from './names';
import { OMUVBD } from './products';
import { recognise } from './recognise';
import { readTimeAxis } from './time-axis';
import { timingOf } from './timing';
import { conversionOf, type Conversion } from './units';
import { nameOf, variableFinder } from './variables';

/** Raise it when a reader changes what it gives, so that files are read again. */
export const ATMOSPHERE_READER_VERSION = 1;

const DATA_NAME = /\.(nc4?|he5|h5|hdf)$/i;
/** MODIS reports thicknesses down to -0.1, so that noise in clean air does not bias its means. */
const LEAST_RETRIEVED_AOT = -0.1001;

function converter(input: AncillaryInput, { factor, shift }: Conversion): MapVariable['convert'] {
  const { least, most } = ANCILLARY[input];
  const lowest = input === 'aot' ? LEAST_RETRIEVED_AOT : least;
  return (theirs) => {
    const value = theirs * factor + shift;
    return value >= lowest && value <= most ? Math.max(least, value) : NaN;
  };
}

interface Described {
  header: AtmosphereHeader;
  readings: Map<AncillaryInput, MapVariable>;
}

function describe(file: NetcdfFile, name: string): Described | undefined {
  const metadata = metadataOf(file);
  const recognised = recognise(variableFinder(file), metadata, name);
  if (!recognised) {
    if (!datesInName(name)) return undefined;
    throw new BadFileError(
      'it is named like an atmosphere file, but holds none of the variables that are read from one. Download it whole.',
    );
  }
  const { product, held } = recognised;
  const readings = new Map<AncillaryInput, MapVariable>();
  for (const { source, variable } of held) {
    const { input, quantity = input, specifiedUnits } = source;
    const units = textOf(variable, 'units') ?? specifiedUnits;
    readings.set(input, {
      variable,
      layout: layoutOf(file, variable, product.grid),
      modisScaling: product.modisScaling,
      convert: converter(input, conversionOf(quantity, nameOf(variable), units)),
    });
  }
  const [steps, ...others] = new Set([...readings.values()].map(({ layout }) => layout.steps));
  if (others.length > 0) throw unlikePublished('its variables have different numbers of times');
  const header = {
    product: product.title ?? product.id,
    inputs: [...readings.keys()],
    timing: timingOf(product, { metadata, name, steps, axisMs: readTimeAxis(file, steps) }),
    reanalysis: product.reanalysis ?? false,
    simulated: textOf(file, 'simulated') === 'true',
  };
  return { header, readings };
}

async function withFile<T>(path: string, use: (file: NetcdfFile) => T): Promise<T> {
  return isHdf4(path) ? withHdf4(path, use) : withNetcdf(path, use);
}

/** What an atmosphere file is, learnt without reading its maps. Any other file gives nothing. */
export async function readAtmosphereHeader(
  path: string,
  name = basename(path),
): Promise<AtmosphereHeader | undefined> {
  // A file that is called data and is not, such as a login page, is reported by opening it.
  if (!DATA_NAME.test(name) && !hasDataSignature(readHead(path).head)) return undefined;
  return withFile(path, (file) => describe(file, name)?.header);
}

/** An input's field at each of the header's instants, or its one field for a day or a month. */
export function readAncillary(
  path: string,
  input: AncillaryInput,
  name = basename(path),
): Promise<Float32Array[]> {
  return withFile(path, (file) => {
    const reading = describe(file, name)?.readings.get(input);
    if (!reading)
      throw new BadFileError(`it holds no ${ANCILLARY[input].title}. Use a file that does.`);
    return Array.from({ length: reading.layout.steps }, (_, step) => readMap(reading, step));
  });
}

export const OMI_WAVELENGTHS_NM = [305, 310, 324, 380] as const;

/** OMUVBd's irradiance at local noon in W m-2 nm-1, on the 1 degree grid. */
export function readOmiIrradiance(
  path: string,
  wavelengthNm: (typeof OMI_WAVELENGTHS_NM)[number],
  sky: 'all' | 'clear' = 'all',
): Promise<Float32Array> {
  const name = `${sky === 'clear' ? 'CS' : ''}Irradiance${wavelengthNm}`;
  return withFile(path, (file) => {
    const variable = variableFinder(file)(OMUVBD, name);
    if (!variable) throw new BadFileError(`it holds no ${name}. Use a whole OMUVBd file.`);
    const { factor } = conversionOf('irradiance', name, textOf(variable, 'units'));
    const layout = layoutOf(file, variable, OMUVBD.grid);
    return readMap({ variable, layout, convert: (value) => (value < 0 ? NaN : value * factor) }, 0);
  });
}
