import type { GranuleReport, Verdict } from '@nearblue/jobs';
import { daysIn, nameRange } from '@nearblue/core/periods';
import { verdictOn, type Candidate } from './candidates';
import { repeatReason, repeats, type SceneFiles } from './group-scenes';

export const listOf = (names: readonly string[]) =>
  names.length > 6
    ? `${names.slice(0, 6).join(', ')} and ${names.length - 6} more`
    : names.join(', ');

function failIncomplete(
  { files, variables: [held] }: SceneFiles,
  missing: readonly string[],
): Verdict[] {
  const advice = `or composite single bands with --variables ${held}.`;
  return files.map((file) => {
    const { header } = file;
    const reason =
      header.level === 'l3m' && header.variables.length === 1
        ? `missing band: there is no readable ${listOf(missing)} file for ${nameRange(header.days)} of the same version and grid. Add that, ${advice}`
        : `missing band: it has no ${listOf(missing)}. Download the whole granule, ${advice}`;
    return verdictOn(file, reason);
  });
}

/** Each file gives way to the file of a look that holds the same band. */
function skipRepeats(files: readonly Candidate[], kept: SceneFiles): Verdict[] {
  return files.map((file) => {
    const twin = kept.files.find(({ header }) =>
      header.variables.some((name) => file.header.variables.includes(name)),
    );
    return verdictOn(file, repeatReason(file, twin ?? kept.files[0]));
  });
}

/** Of looks that repeat each other, keeps the first that is complete. Others that lack a band fail. */
export function chooseScenes(
  ranked: readonly SceneFiles[],
  variables: readonly string[],
  report: GranuleReport,
): SceneFiles[] {
  const missingFrom = (look: SceneFiles) => variables.filter((name) => !look.variables.has(name));
  const completeFirst = ranked.toSorted(
    (a, b) => Math.sign(missingFrom(a).length) - Math.sign(missingFrom(b).length),
  );
  const kept: SceneFiles[] = [];
  // A season of swaths is too many to compare in pairs, so rivals are looked up by day. The extra
  // day finds two versions of a swath that start on either side of midnight.
  const keptByDay = new Map<number, SceneFiles[]>();
  for (const look of completeFirst) {
    const [lead] = look.files;
    const { first, last } = lead.header.days;
    const days = daysIn({ first, last: last + 1 });
    const rival = days
      .flatMap((day) => keptByDay.get(day) ?? [])
      .find(({ files }) => repeats(lead, files[0]));
    const missing = missingFrom(look);
    report.skipped.push(...skipRepeats(look.repeats, look));
    if (rival) {
      report.skipped.push(...skipRepeats(look.files, rival));
    } else if (missing.length > 0) {
      report.failed.push(...failIncomplete(look, missing));
    } else {
      kept.push(look);
      for (const day of days) keptByDay.set(day, [...(keptByDay.get(day) ?? []), look]);
    }
  }
  return kept;
}
