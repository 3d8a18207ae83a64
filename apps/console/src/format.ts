// Numbers and times as people read them.
export const count = (n: number) => n.toLocaleString('en-US');

export const countOf = (n: number, noun: string, plural = `${noun}s`) =>
  `${count(n)} ${n === 1 ? noun : plural}`;

export const utc = (iso: string) => `${iso.slice(0, 16).replace('T', ' ')} UTC`;

export function duration(seconds: number): string {
  const [s, minutes, hours] = [1, 60, 3600].map((unit) => Math.round(Math.max(0, seconds) / unit));
  if (s < 90) return `${s} s`;
  if (minutes < 60) return `${minutes} min`;
  if (hours < 48)
    return `${Math.floor(minutes / 60)} h${minutes % 60 > 0 ? ` ${minutes % 60} min` : ''}`;
  return `${Math.round(hours / 24)} days`;
}

export function fromNow(iso: string, now = Date.now()): string {
  const seconds = (Date.parse(iso) - now) / 1000;
  return seconds > 1 ? `in ${duration(seconds)}` : `${duration(-seconds)} ago`;
}

export function bytes(n: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, n)) / 3));
  return `${Number((n / 1000 ** power).toPrecision(3))} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export const significant = (value: number, digits = 3) => String(Number(value.toPrecision(digits)));

/** `mg m-3` as `mg m⁻³`. */
export const typeset = (units = '') =>
  units
    .replace('(10 year)-1', 'a decade')
    .replace(/(?<=[a-z])-(\d)\b/gi, (_, digit: string) => `⁻${'⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]}`);
