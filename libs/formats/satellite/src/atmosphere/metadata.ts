// What a file says of itself, wherever its format or a converter has put it.
import { textOf, type Attributes, type NetcdfFile } from '../netcdf';

const EOS_ATTRIBUTES = 'HDFEOS/ADDITIONAL/FILE_ATTRIBUTES';
const INVENTORIES = ['CoreMetadata.0', 'CoreMetadata_0', 'CoreMetadata'];

/** One value from the ODL inventory that an HDF-EOS2 file keeps as text. */
function inInventory(file: NetcdfFile, name: string): string | undefined {
  const inventory = INVENTORIES.map((attribute) => textOf(file, attribute)).find(Boolean) ?? '';
  const object = new RegExp(
    String.raw`\bOBJECT\s*=\s*${name}\s[^"]{0,200}?VALUE\s*=\s*"([^"]*)"`,
    'i',
  );
  return object.exec(inventory)?.[1];
}

/** The global attributes, with those of HDF-EOS. OPeNDAP flattens a group's name into a prefix. */
export function metadataOf(file: NetcdfFile): Attributes {
  const group = file.group(EOS_ATTRIBUTES);
  return {
    attribute: (name) =>
      file.attribute(name) ??
      group?.attribute(name) ??
      file.attribute(`${EOS_ATTRIBUTES.replaceAll('/', '_')}.${name}`) ??
      inInventory(file, name),
  };
}

/** The names that a file records for itself or its collection. */
export const ownNames = (metadata: Attributes): string[] =>
  ['ShortName', 'product_name', 'Filename', 'LocalGranuleID'].flatMap(
    (attribute) => textOf(metadata, attribute) ?? [],
  );
