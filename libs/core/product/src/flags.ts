/** Why a retrieved cell is empty or doubtful. These bits are stored, so they never change. */
export const FLAGS = {
  /** Empty: land, cloud, or no granule. */
  no_observation: 1,
  /** Empty: a band that the retrieval needs has no value. */
  missing_band: 2,
  /** Empty: the input, or the result, is one that no water can have. */
  non_physical: 4,
  /** Doubtful: a band lies outside what the network was trained on. The value is kept. */
  outside_training_range: 8,
} as const;

export const EMPTY_FLAGS = FLAGS.no_observation | FLAGS.missing_band | FLAGS.non_physical;
