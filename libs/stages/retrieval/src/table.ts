// `retrieve`: products for a table, a batch of rows at a time.
import { basename } from 'node:path';
import { VERSION } from '@nearblue/core/assets';
import { ancillaryBehind, modelIds, reads, wantedOf } from '@nearblue/products';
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
  WATER_DEPTH,
  writeTable,
  type Batch,
  type Frame,
  type Records,
  type Table,
  type TableSummary,
} from '@nearblue/insitu';
import { qualityOf } from '@nearblue/science/optics';
import { FLAGS, formatAssumed, TABLE_FLAGS, type Retrieved } from '@nearblue/product';
import { shippedBathymetryId } from '@nearblue/satellite/bathymetry';
import { ATMOSPHERE } from '@nearblue/sensors';
import {
  openAncillaryRows,
  rowsIn,
  type AncillaryChoices,
  type AncillaryProvenance,
} from './ancillary-rows';
import { flagRows, spectraFlagger } from './row-flags';
import { distinctNames, estimateFrom, type Choices, type Estimate } from './spectra';
import { chooseSensor, chooseSpectra } from './table-spectra';

export interface TableRequest extends Choices {
  /** Left out, it is the one whose bands fit best. */
  sensor?: string;
  products: readonly string[];
  out: string;
  /** Takes the rows, in place of the file `out`. */
  write?: typeof writeTable;
  sky?: AncillaryChoices;
}

export interface TableRetrieval extends TableSummary {
  out: string;
  sensor: string;
  models: Record<string, string>;
  /** What gave the depth where a row had none: any file's name, and the shipped one's id. */
  bathymetry?: string;
  /** The result columns, as they are named in the output. */
  columns: string[];
  /** The rows that have every result, and how many rows have each flag. */
  retrieved: number;
  flagged: Record<string, number>;
  atmosphere?: AncillaryProvenance;
}

const columnsOf = (estimates: readonly Estimate[]) =>
  distinctNames(estimates).map((name, i) =>
    numberColumn(name, estimates[i].values, estimates[i].units),
  );

const hasAny = (frame: Frame, name: string) => numbersIn(frame, name).some(Number.isFinite);

/** Nothing, if every product is of the atmosphere alone. */
async function openSpectra(table: Table, request: TableRequest) {
  const { products } = request;
  if (!reads(products, 'granules')) return undefined;
  const quantity = chooseSpectra(table);
  const sensor = chooseSensor(table, quantity, request.sensor);
  const hasSza = hasAny(table.sample, 'sza');
  async function estimate(records: Records, ancillary: Record<string, Retrieved> = {}) {
    const { standard } = records;
    const spectra = spectraIn(standard, quantity);
    const circumstances = {
      sunZenithDeg: numbersIn(standard, 'sza'),
      normalised: quantity === 'sat_Rrs',
      column: (...names: string[]) => findNumbers([...standard, ...records.others()], names),
    };
    const found = await estimateFrom(spectra, sensor, products, request, circumstances, ancillary);
    const { score, waterType } = qualityOf(spectra);
    return {
      estimates: found.estimates,
      quality: [numberColumn('qa_score', score), integerColumn('water_type', waterType)],
      flagger: spectraFlagger(
        standard,
        sensor.bandsNm,
        found,
        score,
        hasSza,
        Object.values(ancillary),
      ),
    };
  }
  const models = await modelIds(wantedOf(products, request), sensor.id, request.models);
  const own = request.bathymetry === undefined ? '' : `${basename(request.bathymetry)}+`;
  return { sensor: sensor.id, models, bathymetry: own + shippedBathymetryId(), hasSza, estimate };
}

/** Nothing, if no product takes the atmosphere. */
async function openAncillary(
  table: Table,
  { products, sky = { say: () => undefined } }: TableRequest,
) {
  const needed = ancillaryBehind(products);
  if (needed.length === 0) return undefined;
  const has = (name: string) => hasAny(table.sample, name);
  const alone = !reads(products, 'granules');
  if (!(has('time') && has('lat')) && !(has('sza') && alone))
    throw alone
      ? lacking(table, 'no sun zenith', 'Add a column sza in degrees, or time, lat and lon.')
      : lacking(
          table,
          'no date and place, which daily irradiance needs',
          'Add the columns date, lat and lon.',
        );
  const rows = await openAncillaryRows(needed, sky);
  const shown = needed.filter(({ name }) => products.includes(name));
  async function estimate(records: Records) {
    const found = await rows.estimate(rowsIn([...records.standard, ...records.others()]));
    const estimates = shown.flatMap((product) =>
      product.variables([], {}, 'tables').map(({ name, units }) => ({
        product: product.name,
        name,
        units,
        values: found.results[product.name].values[name],
      })),
    );
    return { ...found, estimates };
  }
  return { ...rows, estimate };
}

function notesOn(
  models: Record<string, string>,
  bathymetry?: string,
  sky?: AncillaryProvenance,
): string[] {
  const assumed = formatAssumed(sky?.assumed ?? {});
  return [
    `The columns from ${FIRST_RESULT} on are estimates by nearblue ${VERSION}.`,
    ...Object.entries({ ...models, ...sky?.tables }).map(([name, id]) => `model ${name}:${id}`),
    ...(bathymetry ? [`bathymetry ${bathymetry}`] : []),
    ...(assumed ? [`assumed where missing: ${assumed}`] : []),
  ];
}

export async function retrieveTable(table: Table, request: TableRequest): Promise<TableRetrieval> {
  const { out } = request;
  const [spectra, air] = [await openSpectra(table, request), await openAncillary(table, request)];
  const { sensor = ATMOSPHERE, models = {}, bathymetry } = spectra ?? {};
  const counts = {
    columns: [] as string[],
    retrieved: 0,
    flagged: Object.fromEntries(Object.keys(TABLE_FLAGS).map((name) => [name, 0])),
  };
  const bits = Object.entries(TABLE_FLAGS);

  async function* batches(): AsyncGenerator<Batch> {
    for await (const records of table.records()) {
      const { standard } = records;
      const ofAncillary = await air?.estimate(records);
      const ofSpectra = await spectra?.estimate(records, ofAncillary?.results);
      const parts = [ofSpectra, ofAncillary].filter((part) => part !== undefined);
      const { flags, notes } = flagRows(
        standard,
        parts.map(({ flagger }) => flagger),
        spectra ? FLAGS.missing_band : FLAGS.missing_input,
      );
      const give = nameGiver(table.names, '_est');
      const results = [
        textColumn(
          FIRST_RESULT,
          notes.map(() => sensor),
        ),
        ...columnsOf(parts.flatMap(({ estimates }) => estimates)),
        ...(ofSpectra?.quality ?? []),
        integerColumn('flags', flags),
        textColumn(LAST_RESULT, notes),
      ].map((column) => ({ ...column, name: give(column.name) }));
      counts.columns = results.map(({ name }) => name);
      flags.forEach((own, row) => {
        const lacks = ofSpectra?.estimates.some(({ values }) => Number.isNaN(values[row]));
        if (!lacks && !ofAncillary?.isEmpty(row)) counts.retrieved++;
        if (own) for (const [name, bit] of bits) if (own & bit) counts.flagged[name]++;
      });
      yield { frame: [...records.given(), ...results], places: standard };
    }
  }
  await (request.write ?? writeTable)(out, batches(), {
    header: table.header,
    notes: notesOn(models, bathymetry, air?.provenance()),
  });
  const { notes } = table.summary;
  if (spectra?.hasSza) notes.push("results that depend on the sun are for each row's sun zenith.");
  if (spectra && ![WATER_DEPTH, 'lat'].some((name) => hasAny(table.sample, name)))
    notes.push(`with no ${WATER_DEPTH} and no position, the water is taken to be deep.`);
  if (air && !(hasAny(table.sample, 'time') && hasAny(table.sample, 'lat')))
    notes.push('daily doses need a date and a latitude, and are empty.');
  const atmosphere = air?.provenance();
  if (atmosphere?.simulated)
    notes.push("the results are SIMULATED, as the atmosphere's files are.");
  return { ...table.summary, out, sensor, models, bathymetry, ...counts, atmosphere };
}
