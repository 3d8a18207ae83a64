// Variables that differ only in their wavelength make a spectrum.
import type { MapLayer } from '@nearblue/jobs/api';

/** `Rrs_443_sd` is the band at 443 nm of the family `Rrs(λ)_sd`. */
export function bandOf(name: string) {
  const match = /^(.+?)_(\d{3,4}(?:\.\d+)?)(_.+|)$/.exec(name);
  return match ? { family: `${match[1]}(λ)${match[3]}`, nm: Number(match[2]) } : undefined;
}

/** The bands of a variable's own family, or failing that of the first family with more than one. */
export function spectrumOf(variables: MapLayer[], name: string) {
  const bands = variables.flatMap((layer) => {
    const band = bandOf(layer.name);
    return band ? [{ ...layer, ...band }] : [];
  });
  return [bandOf(name), ...bands]
    .map((one) => bands.filter(({ family }) => family === one?.family))
    .find(({ length }) => length > 1);
}
