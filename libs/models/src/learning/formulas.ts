/** The half-width of a result's interval. */
export const halfWidth = (result: number, logSpread: number) => result * Math.exp(logSpread);
