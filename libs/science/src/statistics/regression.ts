export interface Line {
  slope: number;
  intercept: number;
  r2: number;
}

/** Gathers pairs one at a time, by Welford's updates, for a model-II fit. */
export class Regression {
  private weight = 0;
  private meanX = 0;
  private meanY = 0;
  private xx = 0;
  private yy = 0;
  private xy = 0;

  add(x: number, y: number, weight = 1): void {
    this.weight += weight;
    const dx = x - this.meanX;
    const dy = y - this.meanY;
    this.meanX += dx * (weight / this.weight);
    this.meanY += dy * (weight / this.weight);
    this.xx += weight * dx * (x - this.meanX);
    this.yy += weight * dy * (y - this.meanY);
    this.xy += weight * dx * (y - this.meanY);
  }

  /** The reduced major axis, which allows for error in both. NaN where either does not vary. */
  line(): Line {
    const { xx, yy, xy } = this;
    const slope = xx > 0 && yy > 0 ? Math.sign(xy) * Math.sqrt(yy / xx) : NaN;
    return { slope, intercept: this.meanY - slope * this.meanX, r2: (xy / xx) * (xy / yy) };
  }
}
