// `retrieve`: products for a table of spectra, a batch of rows at a time.
import { VERSION } from '@nearblue/assets';
import { BadFileError } from '@nearblue/errors';
import {
  findNumbers,
  FIRST_RESULT,
  integerColumn,
  lacking,
  LAST_RESULT,
  nameGiver,
  numberColumn,
  numbersIn,
  spectraIn,
  textColumn,
  writeTable,
  type Batch,
  type Table,
  type TableSummary,
} from '@nearblue/insitu';
import { MAX_SHIFT_NM, qualityOf } from '@nearblue/optics';
import { TABLE_FLAGS } from '@nearblue/product';
import { bandsOutOfReach, bestFitting, findSensor, type Sensor } from '@nearblue/sensors';
import { modelIds, wantedOf, type Choices } from './describe';
import { flagRows } from './row-flags';
import { estimateFrom, type Estimate } from './spectra';

export interface TableRequest extends Choices {
  /** Left out, it is the one whose bands fit best. */
  sensor?: string;
  products: readonly string[];
  out: string;
}

export interface TableRetrieval extends TableSummary {
  out: string;
  sensor: string;
  models: Record<string, string>;
  /** The result columns, as they are named in the output. */
  columns: string[];
  /** The rows that have every result, and how many rows have each flag. */
  retrieved: number;
  flagged: Record<string, number>;
}

/** Field reflectance, or in a table that has none, a satellite's. */
function chooseSpectra(table: Table): string {
  const quantity = ['Rrs', 'sat_Rrs'].find(
    (name) => spectraIn(table.sample, name).bandsNm.length > 0,
  );
  if (!quantity)
    throw lacking(
      table,
      'no reflectance columns',
      'Name them like Rrs443, or give Lw and Es at each band.',
    );
  return quantity;
}

function chooseSensor(table: Table, quantity: string, asked?: string): Sensor {
  const spectra = spectraIn(table.sample, quantity);
  const sensor = asked === undefined ? bestFitting(spectra) : findSensor(asked);
  const absent = bandsOutOfReach(sensor, spectra.bandsNm);
  if (absent.length === 0) return sensor;
  const { bandsNm } = spectra;
  const has =
    bandsNm.length > 12
      ? `from ${bandsNm[0]} to ${bandsNm[bandsNm.length - 1]}`
      : `at ${bandsNm.join(', ')}`;
  throw new BadFileError(
    `missing band: its reflectance is ${has} nm, and ${sensor.id}${asked ? '' : ', which fits best,'} needs ${absent.join(', ')} nm. Add a band within ${MAX_SHIFT_NM} nm${asked ? ', or leave out --sensor' : ''}.`,
  );
}

/** Of two products' variables with one name, the later gets its product's name too. */
const columnsOf = (estimates: readonly Estimate[]) =>
  estimates.map(({ name, product, values, units }, i) => {
    const isFirst = estimates.findIndex((other) => other.name === name) === i;
    return numberColumn(isFirst ? name : `${name}_${product}`, values, units);
  });

export async function retrieveTable(table: Table, request: TableRequest): Promise<TableRetrieval> {
  const { products, out } = request;
  const quantity = chooseSpectra(table);
  const sensor = chooseSensor(table, quantity, request.sensor);
  const hasSza = numbersIn(table.sample, 'sza').some(Number.isFinite);
  const models = await modelIds(wantedOf(products, request), sensor.id, request.models);
  const counts = {
    columns: [] as string[],
    retrieved: 0,
    flagged: Object.fromEntries(Object.keys(TABLE_FLAGS).map((name) => [name, 0])),
  };
  const bits = Object.entries(TABLE_FLAGS);

  async function* batches(): AsyncGenerator<Batch> {
    for await (const records of table.records()) {
      const { standard } = records;
      const spectra = spectraIn(standard, quantity);
      const found = await estimateFrom(spectra, sensor, products, request, {
        sunZenithDeg: numbersIn(standard, 'sza'),
        normalised: quantity === 'sat_Rrs',
        column: (...names) => findNumbers([...standard, ...records.others()], names),
      });
      const { score, waterType } = qualityOf(spectra);
      const { flags, notes } = flagRows(standard, sensor.bandsNm, found, score, hasSza);
      const give = nameGiver(table.names, '_est');
      const results = [
        textColumn(
          FIRST_RESULT,
          notes.map(() => sensor.id),
        ),
        ...columnsOf(found.estimates),
        numberColumn('qa_score', score),
        integerColumn('water_type', waterType),
        integerColumn('flags', flags),
        textColumn(LAST_RESULT, notes),
      ].map((column) => ({ ...column, name: give(column.name) }));
      counts.columns = results.map(({ name }) => name);
      flags.forEach((own, row) => {
        if (found.estimates.every(({ values }) => !Number.isNaN(values[row]))) counts.retrieved++;
        if (own) for (const [name, bit] of bits) if (own & bit) counts.flagged[name]++;
      });
      yield { frame: [...records.given(), ...results], places: standard };
    }
  }
  const made = Object.entries(models).map(([name, id]) => `model ${name}:${id}`);
  await writeTable(out, batches(), {
    header: table.header,
    notes: [`The columns from ${FIRST_RESULT} on are estimates by nearblue ${VERSION}.`, ...made],
  });
  if (hasSza)
    table.summary.notes.push("results that depend on the sun are for each row's sun zenith.");
  return { ...table.summary, out, sensor: sensor.id, models, ...counts };
}
