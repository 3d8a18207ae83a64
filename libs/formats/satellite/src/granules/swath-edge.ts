import { readValues, type NetcdfFile } from '../netcdf';
import { footprintOf, footprintWithin, signedLongitude, type Footprint } from './footprint';
import { openSwath, type Swath } from './level2';

/**
 * The longitudes once round a swath, with its sides as the scan lines record them. Nothing, if one
 * is missing, or if they miss the corners, as in an extract that keeps those of the whole granule.
 */
function recordedOutline(file: NetcdfFile, { longitude, lines, pixels }: Swath) {
  const [starts, ends] = ['slon', 'elon'].map((name) => {
    const side = file.variable(`scan_line_attributes/${name}`);
    return lines > 0 && side?.shape.join() === String(lines) ? readValues(side) : undefined;
  });
  if (!starts || !ends) return undefined;
  const lineBetweenSides = (line: number) => {
    const values = readValues(longitude, { start: [line, 0], count: [1, pixels] });
    return values[0] === starts[line] && values[pixels - 1] === ends[line] ? values : undefined;
  };
  const first = lineBetweenSides(0);
  const last = first && lineBetweenSides(lines - 1);
  if (!first || !last) return undefined;
  const outline = [...first, ...ends, ...last.reverse(), ...starts.reverse()].map(signedLongitude);
  return outline.every(Number.isFinite) ? outline : undefined;
}

/** A swath's footprint, if it has any position. Where it can, it spares inflating every longitude. */
export function readFootprint(file: NetcdfFile): Footprint | undefined {
  const swath = openSwath(file);
  const outline = recordedOutline(file, swath);
  return outline
    ? footprintWithin(outline)
    : footprintOf(readValues(swath.longitude), swath.pixels);
}
