// Doses run to millions, so spreadsheets write them with marks between the thousands.
import { BadFileError } from '@nearblue/errors';

/** Each style, and what shows that a number can be in no other. */
const STYLES = [
  { number: /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, mark: /,/g, certain: /,.*[,.]/ },
  { number: /^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/, mark: /\./g, certain: /\..*[,.]/ },
  { number: /^[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d*)?$/, mark: /[\s'’]/g, certain: /./ },
];

/** A column's cells without such marks. */
export function ungrouped(name: string, cells: readonly string[]): readonly string[] {
  const style = STYLES.find(({ number, certain }) =>
    cells.some((cell) => number.test(cell) && certain.test(cell)),
  );
  if (style)
    return cells.map((cell) => (style.number.test(cell) ? cell.replace(style.mark, '') : cell));
  const commas = cells.filter((cell) => cell.includes(','));
  if (commas.length === 0 || !commas.every((cell) => STYLES[0].number.test(cell))) return cells;
  throw new BadFileError(
    `in ${name}, the comma of "${commas[0]}" may mark thousands or decimals. Write numbers with a decimal point and no commas.`,
  );
}
