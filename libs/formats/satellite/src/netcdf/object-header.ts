// An object's header, after the HDF5 File Format Specification 3.0. libhdf5 has opened the object
// first, and so has checked the header's checksums, if it has any.
import { hasLongAddresses, readAt, u64, type RawFile } from './raw-file';
import { damaged } from './signature';

export const MESSAGE = {
  oldFill: 4,
  fill: 5,
  layout: 8,
  attribute: 12,
  continuation: 16,
  attributeInfo: 21,
};
/** A message's flag, which says that its body is stored elsewhere. */
const SHARED = 2;

/** The first message of each type. One that is shared with other objects is there, but has no body. */
export function readMessages(file: RawFile, address: number): Map<number, Buffer | undefined> {
  const prefix = readAt(file, address, 40);
  const modern = prefix.toString('latin1', 0, 4) === 'OHDR';
  const flags = prefix[5];
  const blocks: Buffer[] = [];
  if (modern) {
    const sizeAt = 6 + (flags & 0x20 ? 16 : 0) + (flags & 0x10 ? 4 : 0);
    const width = 1 << (flags & 3);
    blocks.push(
      readAt(file, address + sizeAt + width, prefix.readUIntLE(sizeAt, Math.min(width, 6))),
    );
  } else {
    blocks.push(readAt(file, address + 16, prefix.readUInt32LE(8)));
  }
  const headerLength = modern ? (flags & 4 ? 6 : 4) : 8;
  const messages = new Map<number, Buffer | undefined>();
  let room = file.size;
  for (const block of blocks) {
    for (let at = 0; at + headerLength <= block.length;) {
      const type = modern ? block[at] : block.readUInt16LE(at);
      const end = at + headerLength + block.readUInt16LE(at + (modern ? 1 : 2));
      const body = block.subarray(at + headerLength, end);
      if (type === MESSAGE.continuation) {
        if ((room -= u64(body, 8)) < 0) throw damaged('an object header never ends');
        const next = readAt(file, u64(body, 0), u64(body, 8));
        blocks.push(modern ? next.subarray(4, -4) : next);
      }
      if (!messages.has(type))
        messages.set(type, block[at + (modern ? 3 : 4)] & SHARED ? undefined : body);
      at = end;
    }
  }
  return messages;
}

/** Whether a header holds attributes, or names a heap of them. */
export function hasAttributes(file: RawFile, address: number): boolean {
  if (!hasLongAddresses(file)) return false;
  const messages = readMessages(file, address);
  const info = messages.get(MESSAGE.attributeInfo);
  return messages.has(MESSAGE.attribute) || (!!info && u64(info, info[1] & 1 ? 4 : 2) < file.size);
}
