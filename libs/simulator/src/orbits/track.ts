// A sun-synchronous orbit that crosses the equator northward at 13:30, like Aura's and Sentinel-5P's.
import { eastOf } from '@nearblue/core/grid';
import {
  RADIANS,
  relativeAzimuthDeg,
  solarDeclinationDeg,
  type View,
} from '@nearblue/science/optics';
import { DAY_MS, HOUR_MS, type Day } from '@nearblue/core/periods';

const PERIOD_MS = DAY_MS / 14.2;
const CROSSING_HOUR = 13.5;
const INCLINATION = 98.7 * RADIANS;
/** From the Earth's centre, in its radii. */
const DISTANCE = 1.129;
/** How far the swath reaches from the node along the track, and from the track on either side. */
const [REACH, HALF_WIDTH] = [76 * RADIANS, 11.7 * RADIANS];

type Vector = readonly [number, number, number];
const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export interface Sight extends View {
  lat: number;
  lon: number;
  sunAzimuthDeg: number;
  viewAzimuthDeg: number;
}

/** The orbits whose nodes fall on a local day, numbered from 1970. */
export function orbitsOn(day: Day): number[] {
  const [first, end] = [day, day + 1].map((start) =>
    Math.ceil((start * DAY_MS + (CROSSING_HOUR - 12) * HOUR_MS) / PERIOD_MS),
  );
  return Array.from({ length: end - first }, (_, i) => first + i);
}

export const dayOfOrbit = (orbit: number): Day =>
  Math.floor((orbit * PERIOD_MS - (CROSSING_HOUR - 12) * HOUR_MS) / DAY_MS);

/** `along` runs from 0 to 1 over the lit part. */
export const timeAlong = (orbit: number, along: number) =>
  Math.round((orbit + (REACH * (2 * along - 1)) / (2 * Math.PI)) * PERIOD_MS);

/** Gives what is seen at a place along and across the swath, each from 0 to 1. Its frame turns with the sun. */
export function swathOf(orbit: number): (along: number, across: number) => Sight {
  const declination = solarDeclinationDeg(dayOfOrbit(orbit)) * RADIANS;
  const sunLon = 15 * (12 - CROSSING_HOUR) * RADIANS;
  const level = Math.cos(declination);
  const sun: Vector = [level * Math.cos(sunLon), level * Math.sin(sunLon), Math.sin(declination)];
  const [cosI, sinI] = [Math.cos(INCLINATION), Math.sin(INCLINATION)];
  return (along, across) => {
    const [u, x] = [REACH * (2 * along - 1), HALF_WIDTH * (1 - 2 * across)];
    const [cosX, sinX] = [Math.cos(x), Math.sin(x)];
    const below: Vector = [Math.cos(u), Math.sin(u) * cosI, Math.sin(u) * sinI];
    const up: Vector = [
      cosX * below[0],
      cosX * below[1] - sinX * sinI,
      cosX * below[2] + sinX * cosI,
    ];
    const toward = (i: number) => DISTANCE * below[i] - up[i];
    const satellite: Vector = [toward(0), toward(1), toward(2)];
    const east: Vector = [-up[1], up[0], 0];
    const north: Vector = [-up[2] * up[0], -up[2] * up[1], 1 - up[2] * up[2]];
    const zenith = (to: Vector) =>
      Math.acos(Math.min(1, dot(to, up) / Math.sqrt(dot(to, to)))) / RADIANS;
    const azimuth = (to: Vector) => Math.atan2(dot(to, east), dot(to, north)) / RADIANS;
    const nodeLon = 15 * (CROSSING_HOUR - (timeAlong(orbit, along) % DAY_MS) / HOUR_MS);
    const [sunAzimuthDeg, viewAzimuthDeg] = [azimuth(sun), azimuth(satellite)];
    return {
      lat: Math.asin(up[2]) / RADIANS,
      lon: eastOf(nodeLon + Math.atan2(up[1], up[0]) / RADIANS, 0),
      sunZenithDeg: zenith(sun),
      viewZenithDeg: zenith(satellite),
      sunAzimuthDeg,
      viewAzimuthDeg,
      azimuthDeg: relativeAzimuthDeg(sunAzimuthDeg, viewAzimuthDeg),
    };
  };
}
