import { sampleTable } from './spectrum';

// Bricaud et al. 1998, J. Geophys. Res. 103, 31033: aph = A Chl^E, from 400 to 700 nm.
const AXIS = { firstNm: 400, stepNm: 10 };
const A = [
  0.02405, 0.02874, 0.03283, 0.03594, 0.03782, 0.03499, 0.03283, 0.03091, 0.02805, 0.02537, 0.02099,
  0.01618, 0.01261, 0.01027, 0.008479, 0.007028, 0.005679, 0.004986, 0.005087, 0.00539, 0.005217,
  0.00548, 0.006086, 0.006621, 0.007133, 0.007776, 0.01083, 0.01739, 0.01606, 0.006855, 0.002481,
];
const E = [
  0.6877, 0.6834, 0.6664, 0.6478, 0.6266, 0.5993, 0.5961, 0.597, 0.589, 0.6074, 0.6529, 0.7212,
  0.7939, 0.85, 0.9036, 0.9312, 0.9345, 0.9298, 0.8933, 0.8589, 0.841, 0.8548, 0.8704, 0.8638,
  0.8524, 0.8155, 0.8233, 0.8138, 0.8284, 0.9255, 1.029,
];

/** Phytoplankton absorption at a wavelength from that at 443 nm, in 1/m. It is level beyond the table. */
export function aphBricaud(aph443: number, wavelengthNm: number): number {
  const nm = Math.min(700, Math.max(400, wavelengthNm));
  const exponent = sampleTable(E, AXIS, nm) / sampleTable(E, AXIS, 443);
  return sampleTable(A, AXIS, nm) * (aph443 / sampleTable(A, AXIS, 443)) ** exponent;
}
