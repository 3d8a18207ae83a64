// The thresholds of flags, which the formulas share with the exported ONNX graph.

/** The range of steps between bands leaves out its rarest draws, so a step may pass it by about 20%. */
export const STEP_MARGIN = 0.2;

/** In 1/sr: about the error of a reflectance in the violet or the UV, however dark the water. */
export const RRS_FLOOR = 1e-4;

/** In 1/m: over twice the most that has been checked against a measurement. */
export const GREATEST_KD_380 = 10;
