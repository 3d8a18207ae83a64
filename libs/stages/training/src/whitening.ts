// Neighbouring bands are almost alike, and what is wanted lies in their small differences. A network
// learns those far sooner from inputs that are uncorrelated and of unit variance.
import { CholeskyDecomposition, covariance, inverse, Matrix } from 'ml-matrix';
import { copyOf, layersOf, type Dense } from './dense';

/** The map from a row x to x · matrix + offset. */
export interface Affine {
  matrix: number[][];
  offset: number[];
}

const MOST_ROWS = 20_000;

/** `ridge` is the share by which each variance is raised first. */
export function fitWhitening(features: Float32Array, width: number, ridge = 0): Affine {
  const rows = Math.min(MOST_ROWS, features.length / width);
  const sample = Matrix.from1DArray(rows, width, features.subarray(0, rows * width));
  const spread = covariance(sample);
  for (let i = 0; i < width; i++) spread.set(i, i, spread.get(i, i) * (1 + ridge));
  const { lowerTriangularMatrix } = new CholeskyDecomposition(spread);
  const colouring = {
    matrix: lowerTriangularMatrix.transpose().to2DArray(),
    offset: sample.mean('column'),
  };
  return inverseOf(colouring);
}

export function inverseOf({ matrix, offset }: Affine): Affine {
  const inverted = inverse(matrix);
  return {
    matrix: inverted.to2DArray(),
    offset: Matrix.rowVector(offset).mmul(inverted).neg().to1DArray(),
  };
}

export function applyAffine({ matrix, offset }: Affine, features: Float32Array): Float32Array {
  const [width, mapped] = [offset.length, new Float32Array(features.length)];
  for (let start = 0; start < features.length; start += width) {
    for (let j = 0; j < width; j++) {
      let sum = offset[j];
      for (let i = 0; i < width; i++) sum += features[start + i] * matrix[i][j];
      mapped[start + j] = sum;
    }
  }
  return mapped;
}

/** The network that first applies the map, and then does as `network` does. */
export function foldIn({ matrix, offset }: Affine, network: Dense): Dense {
  const folded = copyOf(network);
  const [{ inputs, units, kernel, bias }] = layersOf(folded);
  const original = Matrix.from1DArray(inputs, units, kernel);
  kernel.set(new Matrix(matrix).mmul(original).to1DArray());
  bias.set(
    Matrix.rowVector(offset)
      .mmul(original)
      .addRowVector([...bias])
      .to1DArray(),
  );
  return folded;
}
