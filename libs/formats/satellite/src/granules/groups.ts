import { isPlaceholder, type NetcdfFile, type NetcdfVariable } from '../netcdf';

export type Variables = ReadonlyMap<string, NetcdfVariable>;

/**
 * The variables of one of OBPG's groups, by name. A flattened file has them at its root, where
 * OPeNDAP servers put the group's name before theirs.
 */
export function variablesIn(file: NetcdfFile, group = ''): Variables {
  const grouped = file.list(group);
  const prefix = new RegExp(`^_*${group}[_.]+`);
  const paths =
    group && grouped.length > 0
      ? grouped.map((name) => [name, `${group}/${name}`])
      : file.list('').map((name) => [group ? name.replace(prefix, '') : name, name]);
  return new Map(
    paths.flatMap(([name, path]) => {
      const variable = file.variable(path);
      return variable && !isPlaceholder(variable) ? [[name, variable]] : [];
    }),
  );
}
