// An open file of an orbit, whose every fault is reported with the file and what was looked for in it.
import { BadFileError, codeOf } from '@nearblue/core/errors';
import {
  openNetcdf,
  readValues,
  textOf,
  type NetcdfFile,
  type NetcdfVariable,
  type NumericArray,
  type Region,
} from '../netcdf';

export class OrbitFileError extends BadFileError {
  constructor(
    readonly path: string,
    message: string,
  ) {
    super(message);
  }
}

/** Its names, the usual one first, and the length that it must have where that is known. */
export type Dimension = readonly [names: string | readonly string[], length?: number];

export interface Variable extends Pick<NetcdfVariable, 'shape' | 'chunks' | 'attribute'> {
  /** In physical units, with NaN for fill. */
  values(region?: Region): Float64Array;
  stored(region?: Region): NumericArray;
}

export interface OrbitDataset extends Pick<NetcdfFile, 'attribute' | 'close'> {
  simulated: boolean;
  /** Nothing, if it is absent. One with other dimensions is an error. */
  find(path: string, dimensions: readonly Dimension[]): Variable | undefined;
  need(path: string, dimensions: readonly Dimension[]): Variable;
  rankOf(path: string): number | undefined;
  fault(cause: string, advice?: string): OrbitFileError;
}

const ADVICE = 'Check that it is the whole product, as the archive publishes it';
const usualName = ([names]: Dimension) => [names].flat()[0];

function misfit(variable: NetcdfVariable, wanted: readonly Dimension[]): string | undefined {
  const { shape } = variable;
  const named = variable.dimensions();
  const isAmiss = ([names]: Dimension, d: number) =>
    named[d] !== undefined && ![names].flat().includes(named[d]);
  if (shape.length !== wanted.length || wanted.some(isAmiss))
    return `has the dimensions (${shape.map((length, d) => named[d] ?? length).join(', ')}), where (${wanted.map(usualName).join(', ')}) were looked for`;
  const d = wanted.findIndex(([, length], at) => shape[at] !== (length ?? (shape[at] || 1)));
  return d < 0
    ? undefined
    : `has ${shape[d]} along ${usualName(wanted[d])}, where ${wanted[d][1] ?? 'some'} were looked for`;
}

export async function openOrbitDataset(path: string): Promise<OrbitDataset> {
  const blame = (error: unknown): never => {
    if (error instanceof BadFileError) throw new OrbitFileError(path, error.message);
    if (['ENOENT', 'ELOOP', 'EACCES'].includes(codeOf(error) ?? ''))
      throw new OrbitFileError(path, 'missing, or not readable. Restore or remove it.');
    throw error;
  };
  const guarded = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      return blame(error);
    }
  };
  const file = await openNetcdf(path).catch(blame);
  const fault = (cause: string, advice = ADVICE) =>
    new OrbitFileError(path, `${cause}. ${advice}.`);
  const find: OrbitDataset['find'] = (name, dimensions) =>
    guarded(() => {
      const variable = file.variable(name);
      if (!variable) return undefined;
      const cause = misfit(variable, dimensions);
      if (cause) throw fault(`its variable ${name} ${cause}`);
      return {
        shape: variable.shape,
        chunks: variable.chunks,
        attribute: (attribute) => guarded(() => variable.attribute(attribute)),
        values: (region) => guarded(() => readValues(variable, region)),
        stored: (region) => guarded(() => variable.read(region)),
      };
    });
  return {
    get simulated() {
      return guarded(() => textOf(file, 'simulated') === 'true');
    },
    attribute: (name) => guarded(() => file.attribute(name)),
    close: () => file.close(),
    find,
    need(name, dimensions) {
      const variable = find(name, dimensions);
      if (variable) return variable;
      throw fault(`it has no variable ${name}(${dimensions.map(usualName).join(', ')})`);
    },
    rankOf: (name) => guarded(() => file.variable(name)?.shape.length),
    fault,
  };
}
