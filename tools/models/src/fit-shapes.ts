import { numbersIn, spectraIn } from '@nearblue/insitu';
import { sampleAt } from '@nearblue/science/optics';
import type { ShapeGroup, ShapeModel } from '@nearblue/science/synthesis';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { readReference } from './reference-data';

const UPPER_APH440 = [0.005, 0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.12, 0.2, 0.3, 1.5, 40];
const AXIS = { firstNm: 350, stepNm: 5 };
const WAVELENGTHS_NM = Array.from({ length: 71 }, (_, i) => AXIS.firstNm + AXIS.stepNm * i);
const COMPONENTS = 10;
/** A few measured spectra touch zero, which has no logarithm. */
const LEAST_SHAPE = 0.01;

const rounded = (values: number[]) => values.map((value) => Number(value.toFixed(4)));

function fitGroup(logShapes: number[][], upperAph440: number): ShapeGroup {
  const distinct = [...new Map(logShapes.map((shape) => [rounded(shape).join(), shape])).values()];
  const matrix = new Matrix(distinct);
  const mean = matrix.mean('column');
  const svd = new SingularValueDecomposition(matrix.subRowVector(mean), { autoTranspose: true });
  const components = svd.diagonal
    .slice(0, COMPONENTS)
    .map((singular, k) =>
      rounded(
        svd.rightSingularVectors
          .getColumn(k)
          .map((value) => (value * singular) / Math.sqrt(distinct.length - 1)),
      ),
    );
  return { upperAph440, mean: rounded(mean), components };
}

/** The mean and covariance of log shape in each group of the measured library, which cannot ship. */
export async function fitShapes(): Promise<ShapeModel> {
  const library = await readReference('reference/phytoplankton/aph_library_720_350-800nm.csv');
  const [aph440, ...aph] = [440, ...WAVELENGTHS_NM].map((nm) =>
    sampleAt(spectraIn(library, 'aph'), nm, 0),
  );
  const groupOf = numbersIn(library, 'group');
  const groups = UPPER_APH440.map((upper, g) => {
    const logShapes = [...groupOf.keys()]
      .filter((row) => groupOf[row] === g + 1)
      .map((row) => aph.map((band) => Math.log(Math.max(LEAST_SHAPE, band[row] / aph440[row]))));
    return fitGroup(logShapes, upper);
  });
  const credit =
    'Statistics of the phytoplankton absorption library of Wang et al. 2021 and Yu, Lee and Lai 2023, ' +
    'measured by NASA SeaBASS contributors and Xiamen University. Rebuild with: npm run models -- shapes';
  return { credit, ...AXIS, groups };
}
