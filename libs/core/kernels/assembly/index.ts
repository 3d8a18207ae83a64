// The innermost loops of compositing and storing, in AssemblyScript, which the build turns into WebAssembly.
// An argument of type `usize` is the address of an array. `../src` lends the memory.
export { dropBits, roundToStep } from './rounding';
export { findFilled, pickValues } from './scan';
export { addBand, countSlots, listCells, packBand, placeSlots } from './sums';
