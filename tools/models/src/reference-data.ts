import { existsSync, readFileSync } from 'node:fs';
import { referencePath } from '@nearblue/assets';
import { interpolate } from '@nearblue/optics';
import type { UvTruth } from '@nearblue/training';
import { UV_BANDS_NM } from '@nearblue/uv-reflectance';
import { parse } from 'csv-parse/sync';

export interface SpectrumRow {
  fields: Record<string, string>;
  at(wavelengthNm: number): number;
}

/** A reference table with one spectrum a row, in columns named by a prefix and the wavelength. */
export function readSpectra(file: string, prefix: string): SpectrumRow[] {
  const path = referencePath(file);
  if (!existsSync(path))
    throw new Error(`${path} is missing. Set NEARBLUE_REFERENCE_DATA to the reference data.`);
  const rows = parse<Record<string, string>>(readFileSync(path), { columns: true, bom: true });
  const columns = Object.keys(rows[0]).filter((name) => name.startsWith(prefix));
  const axisNm = columns.map((name) => Number(name.slice(prefix.length)));
  return rows.map((fields) => {
    const values = columns.map((name) => Number.parseFloat(fields[name]));
    return { fields, at: (nm) => interpolate(axisNm, values, nm) };
  });
}

function atBands(rows: SpectrumRow[], bandsNm: readonly number[]): UvTruth {
  const band = (nm: number) => Float32Array.from(rows, (row) => row.at(nm));
  return { visible: bandsNm.map(band), uv: UV_BANDS_NM.map(band) };
}

/** Measured spectra of the tropical Pacific, less those that are uncertain or unlike clear ocean. */
export function screenedSoPace(bandsNm: readonly number[]): UvTruth {
  const screened = readSpectra('insitu/spectra/sopace_rrs.csv', 'Rrs').filter(
    (row) =>
      Number(row.fields['unc_at_359.6']) < 0.2 * row.at(360) &&
      row.at(554) >= 0.001 &&
      row.at(554) <= 0.003,
  );
  return atBands(screened, bandsNm);
}

/** Spectra simulated with Hydrolight by Loisel et al. 2023, independently of our generator. */
export function loisel(bandsNm: readonly number[]): UvTruth {
  return atBands(readSpectra('simulated/loisel2023/loisel2023_Rrs.csv', 'Rrs'), bandsNm);
}
