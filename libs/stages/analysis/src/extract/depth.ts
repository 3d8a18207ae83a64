// The UV dose at a row's own depth. It fades as exp(-Kd z), so two of a map's depths give any other.

interface Stored {
  name: string;
  depthM: number;
}

const AT_DEPTH = /^(dose_\d+)_(\d+(?:p\d+)?)m$/;

/** By the name of each dose, such as `dose_380`, its maps at fixed depths, from the shallowest. */
export function dosesAmong(variables: Iterable<string>): Map<string, Stored[]> {
  const doses = new Map<string, Stored[]>();
  for (const name of variables) {
    const [, dose, depth] = AT_DEPTH.exec(name) ?? [];
    if (dose)
      doses.set(
        dose,
        [...(doses.get(dose) ?? []), { name, depthM: Number(depth.replace('p', '.')) }].sort(
          (a, b) => a.depthM - b.depthM,
        ),
      );
  }
  return doses;
}

/** From the shallowest map, and the deepest at which the dose has not faded to nothing. */
export function doseAt(
  depthM: number,
  stored: readonly Stored[],
  valueOf: (name: string) => number,
): number {
  const [top] = stored;
  const deep = stored.findLast(({ name }) => valueOf(name) > 1e-30);
  if (!(depthM >= 0)) return NaN;
  if (depthM === top.depthM) return valueOf(top.name);
  if (!deep) return depthM > top.depthM ? valueOf(top.name) : NaN;
  if (deep === top) return NaN;
  return (
    valueOf(top.name) *
    (valueOf(deep.name) / valueOf(top.name)) ** ((depthM - top.depthM) / (deep.depthM - top.depthM))
  );
}
