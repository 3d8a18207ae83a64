import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { BadFileError } from '@nearblue/core/errors';

const AGAIN = 'Download it again.';
const HDF5 = '\x89HDF\r\n\x1a\n';
const HDF4 = '\x0e\x03\x13\x01';
const PACKAGINGS = [
  ['gzip', '\x1f\x8b\x08', 0],
  ['bzip2', 'BZh', 0],
  ['zip', 'PK\x03\x04', 0],
  ['tar', 'ustar', 257],
] as const;

export const damaged = (detail: string) => new BadFileError(`damaged: ${detail}. ${AGAIN}`);

export const truncated = (size: number, expected?: number) =>
  new BadFileError(
    `truncated: it has ${size}${expected ? ` of its ${expected}` : ''} bytes. ${AGAIN}`,
  );

export function readHead(path: string): { head: Buffer; text: string; size: number } {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.alloc(1024);
    const head = buffer.subarray(0, readSync(descriptor, buffer));
    return { head, text: head.toString('latin1'), size: fstatSync(descriptor).size };
  } finally {
    closeSync(descriptor);
  }
}

/** The length that an HDF5 superblock declares, where its addresses have the usual eight bytes. */
function declaredSize(head: Buffer): number | undefined {
  const version = head[8];
  if (head[version < 2 ? 13 : 9] !== 8) return undefined;
  return Number(head.readBigUInt64LE(version < 2 ? 40 + 4 * version : 28));
}

/** Whether a file begins like NetCDF or HDF, whatever it is called. */
export function hasDataSignature(head: Buffer): boolean {
  const text = head.toString('latin1', 0, 8);
  return [HDF5, HDF4, 'CDF\x01', 'CDF\x02', 'CDF\x05'].some((signature) =>
    text.startsWith(signature),
  );
}

/** What a file that begins so is packed with, if it is. */
export function packagingOf(head: Buffer) {
  if (hasDataSignature(head)) return undefined;
  return PACKAGINGS.find(
    ([, text, at]) => head.toString('latin1', at, at + text.length) === text,
  )?.[0];
}

export const isHdf4 = (path: string) => readHead(path).text.startsWith(HDF4);

/** Which kind of NetCDF a file is. For any other file, the error says what it is instead. */
export function identify(path: string): 'hdf5' | 'classic' {
  const { head, text, size } = readHead(path);
  if (size === 0) throw new BadFileError(`empty (0 bytes). ${AGAIN}`);
  if (text.startsWith(HDF5)) {
    if (size < 64) throw truncated(size);
    const expected = declaredSize(head) ?? size;
    if (size < expected) throw truncated(size, expected);
    return 'hdf5';
  }
  if (text.startsWith('CDF\x01') || text.startsWith('CDF\x02')) return 'classic';
  if (text.startsWith('CDF\x05')) {
    throw new BadFileError(
      'in the CDF-5 format, which is not read. Convert it with "nccopy -k nc4".',
    );
  }
  if (text.startsWith(HDF4)) {
    throw new BadFileError(
      'an HDF4 file, which is read only for ancillary data. Download its NetCDF-4 version.',
    );
  }
  if (/<(!doctype html|html|head|body|\?xml)/i.test(text)) {
    throw new BadFileError(
      'a web page (HTML), not NetCDF; most likely a login or error page. Log in to Earthdata and download it again.',
    );
  }
  const packaging = packagingOf(head);
  if (packaging) throw new BadFileError(`compressed with ${packaging}. Unpack it first.`);
  throw new BadFileError(`not a NetCDF file. ${AGAIN}`);
}
