/** Absorption less pure water's, in 1/m. It is not positive in a spectrum that no water has. */
export interface NonWater {
  a380: number;
  a443: number;
}

/** Keeps ratios and logarithms finite in spectra that will be flagged. */
export const held = (absorption: number) => Math.max(1e-5, absorption);
