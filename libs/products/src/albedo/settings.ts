import type { Chosen, Setting } from '@nearblue/product';
import { LOWEST_SUN_DEG, NADIR_ONLY, type Angular } from './angular';
import { readGTable } from './g-table';

export const WIND_MS = { standard: 5, most: 30 };

export const SETTINGS: Setting[] = [
  {
    name: 'sza',
    kind: 'number',
    units: 'degrees',
    least: 0,
    most: LOWEST_SUN_DEG,
    help: "the solar zenith angle for albedo, in place of the period's mean noon sun or a row's own",
  },
  {
    name: 'wind',
    kind: 'number',
    units: 'm/s',
    least: 0,
    ...WIND_MS,
    help: 'the wind speed for albedo, where no column gives it',
  },
  {
    name: 'normalised',
    kind: 'switch',
    help: "for albedo: the reflectance is for a nadir view and a sun at zenith, as a satellite's is",
  },
  {
    name: 'gTable',
    kind: 'table',
    read: readGTable,
    help: 'for albedo from rows with vza and raa: a table of sza, vza, phi, G0w, G1w, G0p and G1p',
  },
];

export interface AlbedoSettings {
  sza?: number;
  wind: number;
  normalised?: boolean;
  gTable: Angular;
}

export const settingsIn = (chosen: Chosen = {}): AlbedoSettings => ({
  wind: WIND_MS.standard,
  gTable: NADIR_ONLY,
  ...chosen,
});
