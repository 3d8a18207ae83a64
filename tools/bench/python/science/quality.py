"""The quality-assurance score of Wei, Lee and Shang 2016, J. Geophys. Res. Oceans 121, 8189."""

import numpy as np

# The reference bands that those of VIIRS stand for.
NEAREST_NM = (412, 443, 488, 555, 667)


class QualityScore:
    def __init__(self, types):
        bands = [types["bandsNm"].index(nm) for nm in NEAREST_NM]
        means, lower, upper = (
            np.array(types[name]).T[bands] for name in ("means", "lower", "upper")
        )
        self.means, self.lower, self.upper = (
            (table / np.linalg.norm(means, axis=0)).astype(np.float32)
            for table in (means, 0.995 * lower, 1.005 * upper)
        )

    def __call__(self, Rrs):
        unit = Rrs / np.sqrt((Rrs * Rrs).sum(0))
        best = (unit.T @ self.means).argmax(1)
        within = (unit >= self.lower.take(best, axis=1)) & (unit <= self.upper.take(best, axis=1))
        return within.sum(0, dtype=np.uint8) / np.float32(len(NEAREST_NM))
