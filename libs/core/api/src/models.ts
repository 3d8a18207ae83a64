/** The flags of the same names, of `nearblue rerun`. */
export interface RerunFilter {
  sensor?: string;
  period?: string;
  products?: string;
}

export interface RerunAsked extends RerunFilter {
  /** `false` is `--no-refresh`. */
  refresh?: boolean;
}

export interface StaleProduct {
  product: string;
  sensor: string;
  grid: string;
  period: string;
  causes: string[];
  simulated?: boolean;
}

/** What a rerun would do. Its lists are cut short, and its counts are whole. */
export interface RerunPreview {
  /** Of its jobs. A confirmation gives it back. */
  key: string;
  products: (StaleProduct & { from: string })[];
  /** The stale products that cannot be made again. */
  left: (StaleProduct & { reason: string })[];
  counts: { products: number; left: number; batches: number; files: number; bytes: number };
  warning?: string;
}
