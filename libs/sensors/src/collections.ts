/**
 * CMR's short names for a mission's granules: by level, and by level and variable where a variable
 * is kept apart from reflectance. The Level-2 ocean-colour suite holds them all.
 */
export function obpgCollections(mission: string, level2 = 'OC'): Record<string, string> {
  return {
    l2: `${mission}_L2_${level2}`,
    l3b: `${mission}_L3b_RRS`,
    l3m: `${mission}_L3m_RRS`,
    'l3m.chlor_a': `${mission}_L3m_CHL`,
    'l3m.Kd_490': `${mission}_L3m_KD`,
    'l3m.par': `${mission}_L3m_PAR`,
  };
}
