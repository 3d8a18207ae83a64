// A user's table of phytoplankton absorption, at the wavelengths that synthesis draws.
import { InputError } from '@nearblue/core/errors';
import { loadFrame, numberColumn, putFrame, spectraIn, type Frame } from '@nearblue/insitu';
import type { Learner } from '@nearblue/models/learning';
import type { OwnShapes } from '@nearblue/models';
import { sampleAt } from '@nearblue/science/optics';
import type { Store } from '@nearblue/store';
import { shapeWavelengths, type OwnSpectra } from '@nearblue/science/synthesis';

const SAME_BAND_NM = 3;
/** Measured shapes lie below 4. Far above that, aph(440) was noise. */
const GREATEST_SHAPE = 10;

/** Keeps the spectra that have every wavelength. Noise below zero counts as no absorption. */
export async function storeOwnShapes(
  store: Store,
  { file, frame, share }: { file: string; frame: Frame; share: number },
  learner: Learner,
): Promise<OwnShapes> {
  const wavelengthsNm = shapeWavelengths(learner.wavelengthsNm);
  const spectra = spectraIn(frame, 'aph');
  const [aph440, ...bands] = [440, ...wavelengthsNm].map((nm) =>
    sampleAt(spectra, nm, SAME_BAND_NM),
  );
  const rows = [...aph440.keys()].filter(
    (row) => aph440[row] > 0 && bands.every((band) => band[row] / aph440[row] < GREATEST_SHAPE),
  );
  if (rows.length === 0) {
    const absent = wavelengthsNm.filter((_, b) => bands[b].every(Number.isNaN));
    const cause =
      absent.length > 0
        ? `it has no aph at ${absent.toSorted((a, b) => a - b).join(', ')} nm`
        : 'no row has a whole spectrum';
    throw new InputError(
      `${file}: ${cause}. Give phytoplankton absorption from 360 to 675 nm, in steps of 10 nm or less, in columns named like aph440.`,
    );
  }
  const table = await putFrame(store, 'training/phytoplankton', [
    numberColumn(
      'aph_440',
      Float64Array.from(rows, (row) => aph440[row]),
      'm-1',
    ),
    ...bands.map((band, b) =>
      numberColumn(
        `shape_${wavelengthsNm[b]}`,
        Float64Array.from(rows, (row) => Math.max(0, band[row] / aph440[row])),
      ),
    ),
  ]);
  return { file, table, spectra: rows.length, share };
}

export async function loadOwnShapes(
  store: Store,
  { table, share }: OwnShapes,
): Promise<OwnSpectra> {
  const [aph440, ...shapes] = (await loadFrame(store, table)).flatMap((column) =>
    column.type === 'text' ? [] : [column.cells],
  );
  return {
    share,
    spectra: Array.from(aph440, (value, row) => ({
      aph440: value,
      shape: shapes.map((band) => band[row]),
    })),
  };
}
