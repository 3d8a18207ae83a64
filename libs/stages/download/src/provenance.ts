// What a report says of each file that is used.
import { isRemote, type GranuleReport, type PeriodJob } from '@nearblue/jobs';
import { formatRange } from '@nearblue/core/periods';
import { countOf } from '@nearblue/core/text';
import type { Candidate } from './candidates';

export type FillOf = (granule: Candidate) => string | undefined;

/** Gives a function that names an invalid value that a granule would have added to the sums, if it has one. */
export function undeclaredFillIn(variables: readonly string[], { settings }: PeriodJob): FillOf {
  const standardFlags = !settings.flags && settings.allowFlags.length === 0;
  const isSummed = (name: string) =>
    variables.some((own) => own === name || own.replace(/_\d+$/, '') === name);
  return ({ undeclaredFill = {} }) =>
    Object.entries(undeclaredFill)
      .flatMap(([name, fill]) =>
        fill && isSummed(name) && !(fill.onlyFlagged && standardFlags)
          ? `${name} = ${fill.example}`
          : [],
      )
      .at(0);
}

/** One record for each file, however many of its time steps are used. */
export function provenanceOf(used: readonly Candidate[], fillOf: FillOf): GranuleReport['used'] {
  const byPath = new Map<string, Candidate[]>();
  for (const one of used) byPath.set(one.path, (byPath.get(one.path) ?? []).concat(one));
  return Array.from(byPath.values(), (steps) => {
    const [{ file, sha256, header }] = steps;
    const spans = steps.flatMap(({ parts }) => parts.map(({ days }) => days));
    const days = formatRange({
      first: Math.min(...spans.map(({ first }) => first)),
      last: Math.max(...spans.map(({ last }) => last)),
    });
    const listed = isRemote(file) && {
      revision: file.revision,
      checksum: file.checksum && `${file.checksum.algorithm}:${file.checksum.hex}`,
    };
    const { nrt, processingVersion } = header;
    const undeclaredFill = fillOf(steps[0]);
    const read = { days, nrt, processingVersion, ...(undeclaredFill && { undeclaredFill }) };
    return { file: file.path, size: file.size, sha256, ...listed, ...read };
  });
}

export function warnOfFill(used: GranuleReport['used']): string[] {
  const files = used.filter(({ undeclaredFill }) => undeclaredFill);
  return files.slice(0, 1).map(({ file, undeclaredFill = '' }) => {
    const others = files.length > 1 ? `, as in ${countOf(files.length - 1, 'other file')}` : '';
    return `warning: ${file} holds ${undeclaredFill}, which is no valid value and is not declared as fill. Such pixels are left out${others}.`;
  });
}
