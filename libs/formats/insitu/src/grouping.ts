// Marks between the thousands, which spreadsheets put in large numbers.
import { BadFileError } from '@nearblue/core/errors';

export type DecimalMark = '.' | ',';

const OTHER = { '.': ',', ',': '.' } as const;
/** A number in thousands, by the decimal mark that goes with its style. */
const GROUPED = {
  '.': /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  ',': /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};
const SPACED = /^[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d*)?$/;
/** "1,200" and "1.200" are each a number in both styles. */
const EITHER = /^[1-9]\d{0,2}([.,])\d{3}$/;

/** The decimal mark that a cell proves its writer to use. */
export function markShownBy(cell: string): DecimalMark | undefined {
  if (EITHER.test(cell)) return undefined;
  if (GROUPED['.'].test(cell)) return '.';
  if (GROUPED[','].test(cell)) return ',';
  return /^[+−-]?[\d\s'’]*([.,])\d+(e[+-]?\d+)?$/i.exec(cell)?.[1] as DecimalMark | undefined;
}

export function ungrouped(cell: string, mark: DecimalMark): string {
  if (SPACED.test(cell)) return cell.replace(/[\s'’]/g, '');
  const own = markShownBy(cell) ?? mark;
  return GROUPED[own].test(cell) ? cell.replaceAll(OTHER[own], '') : cell;
}

/** Finds a column's decimal mark from its cells, or else from the marks that the rest of its file shows. */
export function markFinder(name: string) {
  const shown = new Set<DecimalMark>();
  const doubtful = new Map<string, string>();
  return {
    shown,
    see: (cell: string, line: number): void => {
      const [mark, doubt] = [markShownBy(cell), EITHER.exec(cell)?.[1]];
      if (mark) shown.add(mark);
      if (doubt && !doubtful.has(doubt)) doubtful.set(doubt, `"${cell}" on line ${line}`);
    },
    decide: (inFile: ReadonlySet<DecimalMark>): DecimalMark => {
      const marks = [...(shown.size > 0 ? shown : inFile)];
      if (marks.length === 1) return marks[0];
      const example = doubtful.get(',') ?? (marks.length > 1 && doubtful.get('.'));
      if (!example) return '.';
      throw new BadFileError(
        `in ${name}, the mark in ${example} may be for thousands or decimals. Write every number with a decimal point and no commas.`,
      );
    },
  };
}
