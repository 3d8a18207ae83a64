/** Raise it with any change to how pixels become maps. */
export const MAPPING_VERSION = 1;

/** Raise it with any change to collocation or sampling, so that days are paired again. */
export const PAIRING_VERSION = 1;
