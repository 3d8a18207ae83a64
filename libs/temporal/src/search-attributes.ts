/** Keyword attributes to filter runs by in Temporal's web UI. A cluster may lack them. */
export const SEARCH_ATTRIBUTES = { sensor: 'NearblueSensor', period: 'NearbluePeriod' } as const;
