import { RADIANS } from './sun';

/** Where the sun and the satellite stand, seen from a pixel. */
export interface View {
  sunZenithDeg: number;
  viewZenithDeg: number;
  /** From 0, with the sun behind the satellite, to 180, where the glint is. */
  azimuthDeg: number;
}

export const relativeAzimuthDeg = (sunAzimuthDeg: number, viewAzimuthDeg: number) =>
  Math.abs(((sunAzimuthDeg - viewAzimuthDeg + 900) % 360) - 180);

function cosine({ sunZenithDeg, viewZenithDeg, azimuthDeg }: View, upright: 1 | -1): number {
  const [sun, view] = [sunZenithDeg * RADIANS, viewZenithDeg * RADIANS];
  return (
    upright * Math.cos(sun) * Math.cos(view) -
    Math.sin(sun) * Math.sin(view) * Math.cos(azimuthDeg * RADIANS)
  );
}

/** Of the angle through which the air turns sunlight towards the satellite. */
export const scatteringCosine = (view: View) => cosine(view, -1);

/** Between the line of sight and the sun's image in a flat sea. */
export const glintAngleDeg = (view: View) => Math.acos(Math.min(1, cosine(view, 1))) / RADIANS;
