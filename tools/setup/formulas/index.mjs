// Turns each formula for one pixel into a loop over four at a time, by running it once on stand-ins.
import { floats, input, startNotes, varies } from './lanes.mjs';
import { loadFormulas } from './load.mjs';

/** Each input and result has a slot for so many rows, which is few enough to stay in cache. */
const ROWS = 4096;
/** The gap keeps the slots from sharing cache sets. */
const SLOT_BYTES = 4 * ROWS + 64;
/** A formula may take no more arguments. */
const MOST_ARGUMENTS = 16;

/**
 * The first slot holds a mask for each input's place, which is 0 where one number serves all rows.
 * The inputs' slots follow, and then the results'.
 * @param {string} name
 * @param {Function} formula
 */
function loopOf(name, formula) {
  const { lines, inputs } = startNotes();
  const result = formula(...Array.from({ length: MOST_ARGUMENTS }, (_, i) => input(`${i}`)));
  const results = Object.entries(varies(result) ? { '': result } : result);
  const values = results.map(([, value]) => floats(value));
  const slot = (/** @type {number} */ place) => (1 + place) * SLOT_BYTES;
  const code = [
    `export function formula_${name}(rows: i32): void {`,
    'for (let at = 0; at < 4 * rows; at += 16) {',
    ...inputs.map((_, i) => `const in${i} = v128.load(at & load<i32>(${4 * i}), ${slot(i)});`),
    ...lines,
    ...values.map((value, i) => `v128.store(at, ${value}, ${slot(inputs.length + i)});`),
    '}}',
  ];
  const layout = {
    inputs: inputs.map((path) => path.split('.')),
    results: results.map(([key]) => key),
  };
  return { code: code.join('\n'), layout };
}

/** The loops in AssemblyScript, and where each expects its inputs and leaves its results. */
export async function vectoriseFormulas() {
  /** @type {Record<string, object>} */
  const formulas = {};
  const loops = (await loadFormulas()).map(([name, formula]) => {
    try {
      if (name in formulas) throw new Error('another has its name');
      const { code, layout } = loopOf(name, formula);
      formulas[name] = layout;
      return code;
    } catch (cause) {
      throw new Error(`the formula ${name} does not compile: ${String(cause)}`, { cause });
    }
  });
  const helpers = 'bothBits, eitherBits, exp, finite, log, notNumber, pick, truthy';
  return {
    source: [`import { ${helpers} } from '../libs/science/assembly/lanes';`, ...loops].join('\n'),
    layouts: { rows: ROWS, slotBytes: SLOT_BYTES, formulas },
  };
}
