// The innermost loops of compositing, in AssemblyScript, which the build turns into WebAssembly.
// An argument of type `usize` is the address of an array. `../src/workspace.ts` lends the memory.
export { findFilled, pickValues } from './scan';
export { addBand, countSlots, listCells, packBand, placeSlots } from './sums';
