// An HDF4 file is a list of elements, each found by a tag and a number. See chapters 2 and 10 of
// The HDF Group's "HDF Specification and Developer's Guide". All its numbers are big-endian.
import { inflateSync } from 'node:zlib';
import { BadFileError } from '@nearblue/core/errors';
import { damaged, readAt, truncated, type RawFile } from '../netcdf';

export const TAGS = {
  link: 20,
  compressed: 40,
  numberType: 106,
  dimensions: 701,
  data: 702,
  tableHeader: 1962,
  table: 1963,
  group: 1965,
};

/** The most that one dataset or table may take. MODIS's and AIRS's grids take under 1 MiB each. */
const MAX_BYTES = 2 ** 28;

/** In a tag: the element is a header that says how its bytes are stored. */
const SPECIAL = 0x4000;
const STORAGE = { linked: 1, compressed: 3, chunked: 5 };
const [NO_CODER, DEFLATE] = [0, 4];
const UNWRITTEN = 0xffffffff;
const ENTRY_BYTES = 12;

export function checkLength(bytes: number): void {
  if (bytes > MAX_BYTES)
    throw new BadFileError('it has a dataset over the limit of 256 MiB. Use a coarser file.');
}

/** Reads fields in turn. Past the end it throws a RangeError. */
function cursorOn(bytes: Buffer) {
  let at = 0;
  const uint = (width: number) => bytes.readUIntBE((at += width) - width, width);
  const take = (length: number) => {
    if (at + length > bytes.length) throw new RangeError('A field runs past its element');
    return bytes.subarray(at, (at += length));
  };
  return {
    uint,
    take,
    list: (count: number, width: number) => Array.from({ length: count }, () => uint(width)),
    name: () => take(uint(2)).toString('latin1').replace(/\0.*/s, ''),
  };
}

export type Cursor = ReturnType<typeof cursorOn>;

function listEntries(file: RawFile) {
  const entries = new Map<number, { offset: number; length: number }>();
  for (let at = 4, listed = 0; at !== 0;) {
    if (at + 6 > file.size) throw truncated(file.size);
    const head = cursorOn(readAt(file, at, 6));
    const [count, next] = [head.uint(2), head.uint(4)];
    if (at + 6 + count * ENTRY_BYTES > file.size) throw truncated(file.size);
    listed += 6 + count * ENTRY_BYTES;
    if (listed > file.size) throw damaged('its list of contents goes round in a circle');
    const block = cursorOn(readAt(file, at + 6, count * ENTRY_BYTES));
    for (let i = 0; i < count; i++) {
      const [key, offset, length] = block.list(3, 4);
      if (offset === UNWRITTEN || length === UNWRITTEN || length === 0) continue;
      if (offset + length > file.size) throw truncated(file.size);
      entries.set(key, { offset, length });
    }
    at = next;
  }
  return entries;
}

const unread = (how: string) =>
  new BadFileError(
    `it is HDF4 with ${how}, which is not read. Convert it with "hrepack -t '*:GZIP 4'".`,
  );

export function openElements(file: RawFile) {
  const entries = listEntries(file);
  function plain(tag: number, ref: number): Buffer | undefined {
    const entry = entries.get(tag * 2 ** 16 + ref);
    checkLength(entry?.length ?? 0);
    return entry && readAt(file, entry.offset, entry.length);
  }

  function linked(header: Cursor): Buffer {
    const [length, , perTable] = header.list(3, 4);
    checkLength(length);
    const [blocks, seen] = [[] as Buffer[], new Set<number>()];
    const once = (ref: number) => {
      const bytes = seen.has(ref) ? undefined : plain(TAGS.link, ref);
      if (!bytes) throw damaged('a block of its data is missing');
      seen.add(ref);
      return bytes;
    };
    for (let ref = header.uint(2), total = 0; total < length;) {
      const table = cursorOn(once(ref));
      ref = table.uint(2);
      for (let i = 0; i < perTable && total < length; i++)
        total += blocks[blocks.push(once(table.uint(2))) - 1].length;
    }
    return Buffer.concat(blocks, length);
  }

  function inflated(header: Cursor): Buffer | undefined {
    const [, length, ref, , coder] = [2, 4, 2, 2, 2].map(header.uint);
    if (length === 0) return undefined;
    if (coder !== DEFLATE && coder !== NO_CODER) throw unread('a compression other than deflate');
    checkLength(length);
    const stored = read(TAGS.compressed, ref, false) ?? Buffer.alloc(0);
    try {
      return coder === DEFLATE ? inflateSync(stored, { maxOutputLength: length }) : stored;
    } catch {
      throw damaged('some of its data does not decompress');
    }
  }

  function special(tag: number, ref: number) {
    const bytes = plain(tag | SPECIAL, ref);
    const header = bytes && cursorOn(bytes);
    return header && { storage: header.uint(2), header };
  }

  /** An element's bytes, however they are stored. Nothing, if none were written. */
  function read(tag: number, ref: number, mayBeCompressed = true): Buffer | undefined {
    const found = special(tag, ref);
    if (!found) return plain(tag, ref);
    if (found.storage === STORAGE.linked) return linked(found.header);
    if (found.storage === STORAGE.compressed && mayBeCompressed) return inflated(found.header);
    throw unread('data in another file, or stored in a rare way');
  }

  return {
    read,
    /** The fields of an element that must be there. */
    open(tag: number, ref: number): Cursor {
      const bytes = read(tag, ref);
      if (!bytes) throw damaged('a part of its header is missing');
      return cursorOn(bytes);
    },
    /** The rest of a chunked dataset's header. Nothing, for any other. */
    chunking(ref: number): Cursor | undefined {
      const found = special(TAGS.data, ref);
      return found?.storage === STORAGE.chunked ? found.header : undefined;
    },
    refsOf: (tag: number) =>
      [...entries.keys()].filter((key) => key >>> 16 === tag).map((key) => key & 0xffff),
  };
}

export type Elements = ReturnType<typeof openElements>;
