// Products of the atmosphere for a table's rows.
import {
  ancillaryBehind,
  fieldsOf,
  inputsOf,
  isFrom,
  NO_INPUTS,
  PRODUCTS,
  tablesOf,
} from '@nearblue/products';
import { BadFileError } from '@nearblue/core/errors';
import {
  findNumbers,
  findTexts,
  lengthOfFrame,
  numbersIn,
  plainName,
  ROW_FLAGS,
  type Frame,
} from '@nearblue/insitu';
import { DAY_MS } from '@nearblue/core/periods';
import {
  ANCILLARY,
  assumedOf,
  columnNamesOf,
  EMPTY_FLAGS,
  FLAGS,
  type AncillaryField,
  type AncillaryInput,
  type Product,
  type Assumed,
  type FlagName,
  type Retrieved,
} from '@nearblue/product';
import {
  ancillaryOverRows,
  columnFor,
  howToAssume,
  openAncillaryFolder,
  placesOf,
  type Rows,
} from '@nearblue/ancillary';
import type { Flagger } from './row-flags';

export interface AncillaryChoices {
  /** A folder of the atmosphere's files. */
  atmosphere?: string;
  assumed?: Assumed;
  say: (message: string) => void;
}

export interface AncillaryProvenance {
  tables: Record<string, string>;
  assumed: Assumed;
  files: string[];
  simulated: boolean;
}

/** Tells the columns that give these products their atmosphere. */
export function amountsFor(products: readonly string[]): (name: string) => boolean {
  const names = fieldsOf(ancillaryBehind(products)).flatMap(columnNamesOf);
  return (name) => names.includes(plainName(name).key);
}

/** A table's standard and other columns as rows. One with no time of day has only its date. */
export function rowsIn(frame: Frame): Rows {
  const [times, rowFlags] = ['time', 'row_flags'].map((name) => numbersIn(frame, name));
  const isDate = (row: number) => rowFlags[row] & ROW_FLAGS.no_time_of_day;
  const own: Partial<Record<string, ArrayLike<number>>> = {
    time: Float64Array.from(times, (ms, row) => (isDate(row) ? NaN : ms)),
    day: Float64Array.from(times, (ms, row) => (isDate(row) ? Math.floor(ms / DAY_MS) : NaN)),
  };
  return {
    length: lengthOfFrame(frame),
    column: (...names) => own[names[0]] ?? findNumbers(frame, names),
    words: (name) => findTexts(frame, name),
  };
}

function noteOn(input: AncillaryInput, flags: number, assumed: Assumed): string {
  const { column, least, most } = ANCILLARY[input];
  if (flags === FLAGS.monthly_mean) return `${column} is its month's mean`;
  if (flags === FLAGS.assumed_input) return `${column} is assumed to be ${String(assumed[input])}`;
  return flags === FLAGS.missing_input
    ? `no value of ${column}`
    : `${column} is not a number from ${least} to ${most}`;
}

function ancillaryFlagger(
  products: readonly Product<'ancillary'>[],
  results: Record<string, Retrieved>,
  air: Record<string, AncillaryField>,
  assumed: Assumed,
): Flagger {
  const described = products.map((product) => ({ ...product, inputs: inputsOf(product).fields }));
  return (row, raise) => {
    for (const { name, inputs, flagNotes = {} } of described) {
      let unexplained = results[name].flags[row];
      for (const input of inputs) {
        const flags = air[input].flags[row] & results[name].flags[row];
        if (flags) raise(flags, noteOn(input, flags, assumed));
        unexplained &= ~flags;
      }
      for (const [flag, note] of Object.entries(flagNotes))
        if (unexplained & FLAGS[flag as FlagName]) raise(FLAGS[flag as FlagName], note);
    }
  };
}

/** Some products of the atmosphere, for one batch of rows after another. */
export async function openAncillaryRows(
  products: readonly Product<'ancillary'>[],
  { atmosphere, say, ...choices }: AncillaryChoices,
) {
  const inputs = fieldsOf(products);
  const assumed = assumedOf(inputs, choices.assumed);
  const folder = atmosphere === undefined ? undefined : await openAncillaryFolder(atmosphere, say);
  const used = () => [...(folder?.used ?? [])];
  const isSimulated = () => used().some(({ header }) => header.simulated);
  return {
    async estimate(rows: Rows) {
      const absent = inputs.filter(
        (input) => !folder && !(input in assumed) && !columnFor(rows, input),
      );
      if (absent.length > 0)
        throw new BadFileError(
          `it has no column ${absent.map((input) => ANCILLARY[input].column).join(' or ')}. Add what is missing, give --atmosphere a folder of files, or ask for a fixed value, as in "${howToAssume(absent)}".`,
        );
      const [places, air] = [placesOf(rows), {} as Record<string, AncillaryField>];
      for (const input of inputs)
        air[input] = await ancillaryOverRows(rows, places, input, { folder, assumed });
      const results: Record<string, Retrieved> = {};
      for (const product of products)
        results[product.name] = await product.compute({ ...NO_INPUTS, places, fields: air });
      const isEmpty = (row: number) =>
        products.some(({ name }) => results[name].flags[row] & EMPTY_FLAGS);
      const flagInputs = ancillaryFlagger(products, results, air, assumed);
      const simulated = isSimulated();
      const flagger: Flagger = (row, raise) => {
        flagInputs(row, raise);
        if (simulated) raise(0, "the atmosphere's files are SIMULATED");
      };
      return { results, isEmpty, flagger };
    },
    provenance(): AncillaryProvenance {
      return {
        tables: tablesOf(products),
        assumed,
        files: used()
          .map(({ path }) => path)
          .sort(),
        simulated: isSimulated(),
      };
    },
  };
}

export type IrradianceEstimator = Awaited<ReturnType<typeof openIrradianceEstimator>>;

/** The light at the surface, as ground stations measure it. */
export async function openIrradianceEstimator(choices: AncillaryChoices) {
  const [light] = PRODUCTS.filter(isFrom('ancillary'));
  const rows = await openAncillaryRows([light], choices);
  return {
    estimate: async (some: Rows): Promise<Retrieved> =>
      (await rows.estimate(some)).results[light.name],
    provenance: () => rows.provenance(),
  };
}
