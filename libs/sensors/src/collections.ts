/**
 * CMR's short names for a mission's granules: by level, and by level and variable where a variable
 * is kept apart from reflectance. The Level-2 ocean-colour suite holds them all.
 */
export function obpgCollections(
  mission: string,
  { level2 = 'OC', level3 = '', hasPar = true } = {},
): Record<string, string> {
  const mapped = `${mission}_L3m_${level3}`;
  return {
    l2: `${mission}_L2_${level2}`,
    l3b: `${mission}_L3b_${level3}RRS`,
    l3m: `${mapped}RRS`,
    'l3m.chlor_a': `${mapped}CHL`,
    'l3m.Kd_490': `${mapped}KD`,
    ...(hasPar && { 'l3m.par': `${mapped}PAR` }),
  };
}
