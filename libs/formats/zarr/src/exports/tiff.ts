// The bytes of a BigTIFF file that is a cloud-optimised GeoTIFF (OGC 21-026): first every image's
// directory, and then their tiles, from the coarsest overview to the full image.

export const TILE = 512;

/** Marks an export. It lies outside every directory, so a copy that is saved again loses it. */
export const WRITER = 'nearblue export\0';
export const WRITER_AT = 16;

const TYPES = {
  ascii: { code: 2, of: (text: string) => Buffer.from(`${text}\0`) },
  short: { code: 3, of: (values: number[]) => Uint16Array.from(values) },
  long: { code: 4, of: (values: number[]) => Uint32Array.from(values) },
  double: { code: 12, of: (values: number[]) => Float64Array.from(values) },
  long8: { code: 16, of: (values: number[]) => BigUint64Array.from(values, BigInt) },
};

interface Field {
  tag: number;
  code: number;
  values: NodeJS.TypedArray;
}

const field = (
  tag: number,
  type: Exclude<keyof typeof TYPES, 'ascii'>,
  values: number[],
): Field => ({
  tag,
  code: TYPES[type].code,
  values: TYPES[type].of(values),
});
const textField = (tag: number, text: string): Field => ({
  tag,
  code: TYPES.ascii.code,
  values: TYPES.ascii.of(text),
});

export interface Image {
  width: number;
  height: number;
  /** Band by band, and then row by row. */
  tileBytes: number[];
}

export interface Description {
  west: number;
  north: number;
  stepDeg: number;
  attributes: Record<string, string>;
  bands: { name: string; units?: string; attributes: Record<string, string> }[];
}

const escaped = (text: string) =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** Where GDAL keeps metadata and the names of bands. It unescapes each value twice. */
function gdalMetadata({ attributes, bands }: Description): string {
  const item = (name: string, value: string, more = '') =>
    `<Item name="${escaped(name)}"${more}>${escaped(escaped(value))}</Item>`;
  const items = (own: Record<string, string>, more?: string) =>
    Object.entries(own).map(([name, value]) => item(name, value, more));
  const ofBands = bands.flatMap(({ name, units, ...band }, b) => [
    item('DESCRIPTION', name, ` sample="${b}" role="description"`),
    ...(units === undefined ? [] : [item('UNITTYPE', units, ` sample="${b}" role="unittype"`)]),
    ...items(band.attributes, ` sample="${b}"`),
  ]);
  return `<GDALMetadata>${[...items(attributes), ...ofBands].join('')}</GDALMetadata>`;
}

/** Version 1.1.0 with three keys: a geographic model, pixels that are areas, and EPSG:4326. */
const GEO_KEYS = [1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 1, 2048, 0, 1, 4326];

function fieldsOf(
  { width, height, tileBytes }: Image,
  start: number,
  about: Description,
  level: number,
) {
  const { west, north, stepDeg, bands } = about;
  const each = (value: number) => bands.map(() => value);
  let end = start;
  const offsets = tileBytes.map((length) => (end += length) - length);
  const geographic = () => [
    field(33550, 'double', [stepDeg, stepDeg, 0]), // ModelPixelScale
    field(33922, 'double', [0, 0, 0, west, north, 0]), // ModelTiepoint
    field(34735, 'short', GEO_KEYS),
    textField(42112, gdalMetadata(about)),
  ];
  return [
    field(254, 'long', [Math.sign(level)]), // NewSubfileType: whether it is an overview
    field(256, 'long', [width]),
    field(257, 'long', [height]),
    field(258, 'short', each(32)), // BitsPerSample
    field(259, 'short', [8]), // Compression: deflate
    field(262, 'short', [1]), // PhotometricInterpretation: grey
    field(277, 'short', [bands.length]),
    field(284, 'short', [2]), // PlanarConfiguration: each band apart
    field(322, 'short', [TILE]),
    field(323, 'short', [TILE]),
    field(324, 'long8', offsets),
    field(325, 'long', tileBytes),
    ...(bands.length > 1 ? [field(338, 'short', each(0).slice(1))] : []), // ExtraSamples
    field(339, 'short', each(3)), // SampleFormat: floating point
    ...(level === 0 ? geographic() : []),
    textField(42113, 'nan'), // GDAL_NODATA
  ];
}

const long8 = (value: number) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer);

/** A directory that lies at `at`, followed by the values that do not fit in its entries. */
function directoryOf(fields: readonly Field[], at: number, isLast: boolean): Buffer {
  const outside: Buffer[] = [];
  let end = at + 16 + 20 * fields.length + 4 * (fields.length % 2);
  const entries = fields.flatMap(({ tag, code, values }) => {
    const bytes = Buffer.alloc(8 * Math.ceil(values.byteLength / 8));
    bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    const head = [Buffer.from(Uint16Array.of(tag, code).buffer), long8(values.length)];
    if (bytes.length === 8) return [...head, bytes];
    outside.push(bytes);
    return [...head, long8((end += bytes.length) - bytes.length)];
  });
  const padding = Buffer.alloc(4 * (fields.length % 2));
  return Buffer.concat([
    long8(fields.length),
    ...entries,
    long8(isLast ? 0 : end),
    padding,
    ...outside,
  ]);
}

/** All that comes before the tiles. The first image is the full one. */
export function headerOf(images: readonly Image[], about: Description): Buffer {
  const withTilesAt = (first: number) => {
    const start = Buffer.from(`II+\0\x08\0\0\0`, 'latin1');
    let bytes = Buffer.concat([start, long8(WRITER_AT + WRITER.length), Buffer.from(WRITER)]);
    for (const [level, image] of images.entries()) {
      const coarser = images.slice(level + 1).flatMap(({ tileBytes }) => tileBytes);
      const fields = fieldsOf(
        image,
        coarser.reduce((a, b) => a + b, first),
        about,
        level,
      );
      bytes = Buffer.concat([
        bytes,
        directoryOf(fields, bytes.length, level === images.length - 1),
      ]);
    }
    return bytes;
  };
  return withTilesAt(withTilesAt(0).length);
}
