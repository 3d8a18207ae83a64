// Turns each formula for one pixel into a loop over four at a time, by running it once on stand-ins.
import { compare } from './compare.mjs';
import { floats, input, noteConstantsOf, traced, varies } from './lanes.mjs';
import { loadFormulas } from './load.mjs';

/** Each input and result has a slot for so many rows, which is few enough to stay in cache. */
const ROWS = 4096;
/** The gap keeps the slots from sharing cache sets. */
const SLOT_BYTES = 4 * ROWS + 64;
/** A formula may take no more arguments. */
const MOST_ARGUMENTS = 16;
const PAGE_BYTES = 2 ** 16;

/**
 * The first slot holds a mask for each input's place, which is 0 where one number serves all rows.
 * The inputs' slots follow, and then the results'.
 * @param {number} place
 */
const slot = (place) => (1 + place) * SLOT_BYTES;

/** @typedef {ReturnType<typeof loopOf>} Formula */

/** @param {{ name: string, plain: Function, overloaded: Function }} formula */
function loopOf(formula) {
  const { name, plain, overloaded } = formula;
  const { result, lines, inputs, reached, constants } = traced(() => {
    noteConstantsOf(plain);
    const given = overloaded(...Array.from({ length: MOST_ARGUMENTS }, (_, i) => input(`${i}`)));
    const parts = typeof given === 'object' && !varies(given) ? given : { '': given };
    return Object.entries(parts).map(([key, value]) => [key, floats(value)]);
  });
  const code = [
    `export function formula_${name}(rows: i32): void {`,
    'for (let at = 0; at < 4 * rows; at += 16) {',
    ...inputs.map((_, i) => `const in${i} = v128.load(at & load<i32>(${4 * i}), ${slot(i)});`),
    ...lines,
    ...result.map(([, value], i) => `v128.store(at, ${value}, ${slot(inputs.length + i)});`),
    '}}',
  ];
  const layout = {
    inputs: inputs.map((path) => path.split('.')),
    results: result.map(([key]) => key),
  };
  // Every number that it was given counts, since one that seems unused may be one that was missed.
  const count = Math.max(plain.length, ...inputs.map((path) => parseInt(path) + 1));
  const paths = [...reached].filter(
    (path, _, all) => parseInt(path) < count && !all.some((other) => other.startsWith(`${path}.`)),
  );
  return { ...formula, code: code.join('\n'), layout, paths, constants: [...constants] };
}

/** @template T @param {string} problem @param {() => T} work */
function orFail(problem, work) {
  try {
    return work();
  } catch (cause) {
    throw new Error(
      `${problem}: ${cause instanceof Object && 'message' in cause ? cause.message : cause}`,
      { cause },
    );
  }
}

/**
 * The loops in AssemblyScript, and where each expects its inputs and leaves its results.
 * @param {string[]} files
 */
export async function vectoriseFormulas(files) {
  const formulas = (await loadFormulas(files)).map((formula, i, all) =>
    orFail(`the formula ${formula.name} does not compile`, () => {
      if (all.findIndex(({ name }) => name === formula.name) < i)
        throw new Error('another has its name');
      return loopOf(formula);
    }),
  );
  const helpers = 'bothBits, eitherBits, exp, finite, log, notNumber, pick, power, truthy';
  const imports = `import { ${helpers} } from './libs/science/assembly/lanes';`;
  const layouts = Object.fromEntries(formulas.map(({ name, layout }) => [name, layout]));
  return {
    formulas,
    source: [imports, ...formulas.map(({ code }) => code)].join('\n'),
    layouts: { rows: ROWS, slotBytes: SLOT_BYTES, formulas: layouts },
  };
}

/**
 * Throws unless each formula's loop in a WebAssembly module gives what its JavaScript does.
 * @param {Formula[]} formulas
 * @param {Uint8Array} wasm
 * @param {number} [seed]
 */
export function checkFormulas(formulas, wasm, seed) {
  // Node's types leave this to the browser's.
  const { Instance, Module } = Reflect.get(globalThis, 'WebAssembly');
  const module = new Module(wasm);
  for (const formula of formulas) {
    const { name, layout } = formula;
    const { memory, [`formula_${name}`]: loop } = new Instance(module).exports;
    memory.grow(Math.ceil(slot(layout.inputs.length + layout.results.length) / PAGE_BYTES));
    const cells = new Float32Array(memory.buffer);
    new Int32Array(memory.buffer).fill(-1, 0, layout.inputs.length);
    let calls = 0;
    /** The other three pixels keep earlier rows, so neighbours take different branches. @param {number[]} inputs */
    const compiled = (inputs) => {
      const lane = calls++ % 4;
      for (const [i, value] of inputs.entries()) cells[slot(i) / 4 + lane] = value;
      loop(4);
      return layout.results.map((_, i) => cells[slot(inputs.length + i) / 4 + lane]);
    };
    orFail(`the formula ${name} compiles wrongly`, () => compare(formula, compiled, seed));
  }
}
