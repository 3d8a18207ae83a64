// How each variable of a product is drawn.
import type { MapLayer } from '@nearblue/jobs/api';
import type { Picture, ProductOptions } from '@nearblue/product';
import { PRODUCTS } from '@nearblue/products';
import type { Head } from '@nearblue/publish';
import { flagsFor } from '@nearblue/publish/tiles';
import { bandWavelengthNm, retrievalBands } from '@nearblue/sensors';
import type { SeekableArray } from '@nearblue/zarr';

/** Concentrations and optical coefficients, which span decades whatever product holds them. */
const SPANS_DECADES = /^(chl|Kd_|poc|pic|a(g|d|dg|ph)?_\d|bbp?_\d)/;

const familyOf = (name: string) => name.split('_')[0];

/** What the product's quick-look shows. */
export function pictureOf({ product, sensor, settings }: Head, names: string[]): Picture {
  const bands = settings.variables ? retrievalBands(sensor, settings.variables) : [];
  const picture = PRODUCTS.find(({ name }) => name === product)?.picture(
    bands.map(bandWavelengthNm),
    settings satisfies ProductOptions,
  );
  const variable = names.find((name) => name === (picture?.variable ?? product));
  return { variable: variable ?? names[0], scale: picture?.scale ?? 'linear' };
}

function meaningsOf({ attributes }: SeekableArray): Pick<MapLayer, 'meanings' | 'bits'> {
  const values = 'flag_masks' in attributes ? attributes.flag_masks : attributes.flag_values;
  if (!Array.isArray(values)) return {};
  const words = String(attributes.flag_meanings).split(' ');
  return {
    meanings: values.map((value, i) => ({ value, meaning: words[i].replaceAll('_', ' ') })),
    bits: 'flag_masks' in attributes,
  };
}

function layerOf(map: SeekableArray, picture: Picture): MapLayer {
  const { name, fill, attributes } = map;
  const { long_name: title = name, units = '1' } = attributes;
  return {
    name,
    title: String(title),
    units: units === '1' ? undefined : String(units),
    log:
      SPANS_DECADES.test(name) ||
      (picture.scale === 'log' && familyOf(name) === familyOf(picture.variable)),
    fill: Number.isNaN(fill) ? undefined : fill,
    ...meaningsOf(map),
  };
}

export const layersOf = (maps: readonly SeekableArray[], picture: Picture): MapLayer[] =>
  maps.map((map) => ({ ...layerOf(map, picture), flags: flagsFor(maps, map)?.name }));
