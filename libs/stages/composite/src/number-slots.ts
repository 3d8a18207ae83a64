const PAGE_BITS = 8;
const IN_PAGE = 2 ** PAGE_BITS - 1;

/** Gives each distinct key below `limit` a slot. The table that finds them has pages only where there are keys. */
export function numberSlots(keys: Int32Array, limit: number) {
  // Pages and slots count from 1 here, so that 0 stands for one not yet met.
  const pages = new Int32Array((limit >>> PAGE_BITS) + 1);
  let pageCount = 0;
  for (let i = 0; i < keys.length; i++) pages[keys[i] >>> PAGE_BITS] ||= ++pageCount;
  const table = new Int32Array((pageCount + 1) << PAGE_BITS);
  const [slots, distinct] = [new Uint32Array(keys.length), new Int32Array(keys.length)];
  let count = 0;
  // No branch here, since whether a key is new cannot be predicted.
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    const entry = (pages[key >>> PAGE_BITS] << PAGE_BITS) | (key & IN_PAGE);
    const isNew = (table[entry] - 1) >>> 31;
    distinct[count] = key;
    count += isNew;
    slots[i] = (table[entry] += isNew * count) - 1;
  }
  return { slots, distinct: distinct.subarray(0, count) };
}
