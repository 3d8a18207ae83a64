// A version's key is of one period. In another, its counterpart is the one that the same models made.
import type { MapVersion } from '@nearblue/jobs/api';
import { utc } from '../format';

const modelsOf = ({ models }: MapVersion) => JSON.stringify(Object.entries(models).sort());

/** Of several that the same models made, it is the one in the same role, or else the latest. */
export function counterpartOf(chosen: MapVersion, versions: readonly MapVersion[]) {
  const alike = versions.filter((one) => modelsOf(one) === modelsOf(chosen));
  return alike.find(({ role }) => role === chosen.role) ?? alike.at(0);
}

/** It names the models in which the versions differ, or else all its own. */
export function labelOf(version: MapVersion, versions: readonly MapVersion[]): string {
  const { key, role, createdAt, models } = version;
  const all = Object.entries(models);
  const differing = all.filter(([name, id]) => versions.some((one) => one.models[name] !== id));
  const named = (differing.length > 0 ? differing : all).map(
    ([name, id]) => `${name} ${id.slice(0, 8)}`,
  );
  return [role ?? key.slice(0, 8), ...named, utc(createdAt)].join(', ');
}
