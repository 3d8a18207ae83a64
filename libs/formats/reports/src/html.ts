/** Markup. Any other value that goes into a page is text. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return String(content)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/\p{Cc}/gu, ' ');
}

/** A template that escapes every value put into it. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, i) => part + render(values[i])).join(''));
}

/** Three significant digits, and a dash for what is not defined. */
export function formatNumber(value: number | undefined): string {
  if (value === undefined || !Number.isFinite(value)) return '–';
  const small = value !== 0 && Math.abs(value) < 1e-4;
  return (
    small
      ? value.toExponential(2)
      : Math.abs(value) >= 1000
        ? value.toFixed(0)
        : value.toPrecision(3)
  ).replace(/^-/, '−');
}

/** The first `labels` columns are words, and the rest numbers. */
export function table(
  headings: readonly Content[],
  rows: readonly (readonly Content[])[],
  labels = 1,
): Html {
  const kind = (column: number) => (column < labels ? 'label' : 'number');
  const body = rows.map(
    (cells) =>
      markup`<tr>${cells.map((cell, column) => markup`<td class="${kind(column)}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="wide"><table><thead><tr>${headings.map((heading, column) => markup`<th class="${kind(column)}">${heading}</th>`)}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export const list = (items: readonly Content[]) =>
  items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

export const picture = (png: Uint8Array, description: string) =>
  markup`<img alt="${description}" src="data:image/png;base64,${Buffer.from(png).toString('base64')}">`;
