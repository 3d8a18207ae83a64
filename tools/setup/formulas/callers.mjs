import { readFileSync } from 'node:fs';

/**
 * `vectorised` finds a loop by name, so a function that only shares a formula's name would run as that formula.
 * @param {string[]} files
 */
export function checkCallers(files) {
  for (const file of files) {
    const text = readFileSync(file, 'utf8');
    for (const [, name] of text.matchAll(/\bvectorised(?:<[^(]*>)?\(\{\s*(\w+)/g)) {
      if (new RegExp(String.raw`import \{[^}]*\b${name}\b[^}]*\} from '[^']*/formulas'`).test(text))
        continue;
      throw new Error(
        `${file} gives ${name} to vectorised, but does not import it from a formulas.ts. Move it to one, or use perPixel.`,
      );
    }
  }
}
