// Level 1B of PACE's Ocean Color Instrument, which holds reflectance and no corners.
import { eastOf } from '@nearblue/core/grid';
import { textOf } from '../netcdf';
import { RADIANS } from '@nearblue/science/optics';
import { SMOOTHING_NM, type Spectrometer } from '@nearblue/sensors';
import type { Dimension, OrbitDataset, Variable } from './dataset';
import {
  instantNamedBy,
  linesPerBlock,
  requireSpan,
  spectraGatherer,
  type Lines,
  type Swath,
} from './swath';

const SCANS = ['scans', 'number_of_scans'];
const PIXELS = ['pixels', 'ccd_pixels'];
const WAVELENGTHS = 'sensor_band_parameters/blue_wavelength';
const CORNERS = [
  [-1, -1],
  [-1, 1],
  [1, 1],
  [1, -1],
];

/**
 * Halfway to the neighbours along and across the track. On each axis the nearer neighbour counts,
 * since the other may lie across the gap that a change of tilt leaves.
 */
function cornersOf(
  lat: Float64Array,
  lon: Float64Array,
  pixels: number,
  from: number,
  count: number,
) {
  const [cornerLat, cornerLon] = [0, 1].map(() => CORNERS.map(() => new Float32Array(count)));
  const stepAt = (i: number, stride: number, hasBefore: boolean, hasAfter: boolean) => {
    let [north, east, least] = [NaN, NaN, Infinity];
    for (let side = hasBefore ? -1 : 1; side <= (hasAfter ? 1 : -1); side += 2) {
      const [y, x] = [lat[i + side * stride] - lat[i], eastOf(lon[i + side * stride], lon[i])];
      if (x * x + y * y < least) [north, east, least] = [y, x, x * x + y * y];
    }
    return { north, east };
  };
  for (let n = 0, i = from; n < count; n++, i++) {
    const along = stepAt(i, pixels, i >= pixels, i + pixels < lat.length);
    const across = stepAt(i, 1, i % pixels > 0, i % pixels < pixels - 1);
    CORNERS.forEach(([a, b], k) => {
      cornerLat[k][n] = lat[i] + (a * along.north + b * across.north) / 2;
      cornerLon[k][n] = lon[i] + (a * along.east + b * across.east) / 2;
    });
  }
  return { cornerLat, cornerLon };
}

export function openOci({ detectors: [detector] }: Spectrometer, source: OrbitDataset): Swath {
  const rhot = source.need('observation_data/rhot_blue', [['blue_bands'], [SCANS], [PIXELS]]);
  const [bands, lines, pixels] = rhot.shape;
  const [band, scans, across]: Dimension[] = [
    ['blue_bands', bands],
    [SCANS, lines],
    [PIXELS, pixels],
  ];
  const block = linesPerBlock(source, rhot, bands * pixels);
  const allNm = source.need(WAVELENGTHS, [band]).values();
  requireSpan(source, WAVELENGTHS, allNm, detector);
  const firstBand = allNm.findIndex((nm) => nm > detector.fromNm - 2 * SMOOTHING_NM);
  const lastBand = allNm.findLastIndex((nm) => nm < detector.toNm + 2 * SMOOTHING_NM);
  const channelsNm = allNm.slice(firstBand, lastBand + 1);
  const saturated = source.need('observation_data/qual_blue', [band, scans, across]);
  const geolocation = (name: string) => source.need(`geolocation_data/${name}`, [scans, across]);
  const [lat, lon, water, quality] = ['latitude', 'longitude', 'watermask', 'quality_flag'].map(
    geolocation,
  );
  const [sunZenith, viewZenith, sunAzimuth, viewAzimuth] = ['zenith', 'azimuth'].flatMap((angle) =>
    ['solar', 'sensor'].map((body) => geolocation(`${body}_${angle}`)),
  );
  const scanFlags = source.need('scan_line_attributes/scan_quality_flags', [scans]).stored();
  const time = source.need('scan_line_attributes/time', [scans]);
  const startMs = instantNamedBy(
    source,
    textOf(time, 'units'),
    'the units of scan_line_attributes/time',
  );
  const timeMs = time.values().map((seconds) => startMs + 1000 * seconds);

  const regionOf = ({ first, count }: Lines) => ({ start: [first, 0], count: [count, pixels] });
  const valuesOf = (variable: Variable, some: Lines) => variable.values(regionOf(some));
  return {
    lines,
    pixels,
    linesPerBlock: block,
    locate(some) {
      const { first, count } = some;
      const before = Math.max(0, first - 1);
      const wider = { first: before, count: Math.min(lines, first + count + 1) - before };
      const [lats, lons, from] = [
        valuesOf(lat, wider),
        valuesOf(lon, wider),
        (first - before) * pixels,
      ];
      return {
        timeMs: timeMs.subarray(first, first + count),
        lat: lats.subarray(from, from + count * pixels),
        lon: lons.subarray(from, from + count * pixels),
        ...cornersOf(lats, lons, pixels, from, count * pixels),
        sunZenithDeg: valuesOf(sunZenith, some),
        viewZenithDeg: valuesOf(viewZenith, some),
        sunAzimuthDeg: valuesOf(sunAzimuth, some),
        viewAzimuthDeg: valuesOf(viewAzimuth, some),
        flagged: Uint8Array.from(quality.stored(regionOf(some)), (flags, i) =>
          flags || scanFlags[first + Math.floor(i / pixels)] ? 1 : 0,
        ),
        water: Float32Array.from(water.stored(regionOf(some)), (mask) => Number(mask === 1)),
      };
    },
    spectra(some, wanted) {
      const region = {
        start: [firstBand, some.first, 0],
        count: [channelsNm.length, some.count, pixels],
      };
      const [values, flags] = [rhot.values(region), saturated.stored(region)];
      const [zenithDeg, ratios] = [valuesOf(sunZenith, some), new Float64Array(channelsNm.length)];
      const { columns, add } = spectraGatherer(detector, wanted.length);
      wanted.forEach((at, n) => {
        // Reflectance is pi L / (mu0 F0), with the day's own F0.
        const toRatio = Math.cos(zenithDeg[at] * RADIANS) / Math.PI;
        for (let c = 0, i = at; c < ratios.length; c++, i += zenithDeg.length)
          ratios[c] = flags[i] ? NaN : values[i] * toRatio;
        add(n, channelsNm, ratios);
      });
      return columns;
    },
  };
}
