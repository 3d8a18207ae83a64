"""Yu et al. 2022, Remote Sens. Environ. 269, 112807: their scheme from IOPs, for the mean noon sun."""

import numpy as np

from .flags import GEOMETRY_OUT_OF_RANGE, NON_PHYSICAL, flag_filled
from .optics import BANDS_NM, bbp_at, column, either, qaa_reference

H = (-1.146, -1.366, -0.469)
BROADBAND = np.array([0.0793, 0.1105, 0.1765, 0.2962, 0.4155], np.float32)
LOWEST_SUN_DEG, WIND_MS = 88, 5
WHITECAPS = 2.95e-6 * WIND_MS**3.52


def reflected_at(sun_deg):
    """The albedo of the surface and its whitecaps: Jin et al. 2011, with 30% of diffuse light."""
    n, mu, sigma = 1.34, np.cos(np.radians(sun_deg)), np.sqrt(0.003 + 0.00512 * WIND_MS)
    t = np.sqrt(1 - (1 - mu**2) / n**2)
    fresnel = (((t - n * mu) / (t + n * mu)) ** 2 + ((mu - n * t) / (mu + n * t)) ** 2) / 2
    factor = 0.0152 - 1.7873 * mu + 6.8972 * mu**2 - 8.5778 * mu**3 + (4.071 - 7.6446 * mu) * sigma
    exponent = 0.1643 - 7.8409 * mu - 3.5639 * mu**2 + (10.0538 * mu - 2.3588) * sigma
    direct = fresnel - factor * np.exp(exponent)
    diffuse = -0.1482 - 0.012 * sigma + 0.1608 * n - 0.0244 * n * sigma
    return (1 - WHITECAPS) * (0.7 * direct + 0.3 * diffuse) + 0.55 * WHITECAPS


class Albedo:
    def __init__(self, job, water):
        self.water, self.g = water, job["gAtNadir"]
        self.bbw = column([water[nm][1] for nm in BANDS_NM])
        sun = np.abs(np.subtract.outer(job["lat"], job["declinationsDeg"])).mean(1)
        table = job["gOverHemisphere"]
        integrals = [np.interp(sun, range(len(table)), g) for g in zip(*table)]
        self.by_row = np.array([sun, reflected_at(sun), *integrals], np.float32)

    def invert(self, Rrs):
        """Their section 2.1.1. Gives a + bb, and bbp."""
        g, bbw = self.g, self.bbw
        clear, non_water, eta = qaa_reference(*Rrs[1:], H)
        aw, w = (either(clear, *both) for both in zip(self.water[551], self.water[671]))
        R, c = np.where(clear, Rrs[3], Rrs[4]), aw + non_water + w
        A = g[2] + g[3] - R
        B = g[0] * w + (g[2] - 2 * R) * c
        C = (g[0] * w - R * c) * c + g[1] * w * w
        reference = (np.sqrt(B * B - 4 * A * C) - B) / (2 * A)
        bbp = bbp_at(BANDS_NM, either(clear, 551, 670), reference, eta)
        X, Y = g[0] * bbw + g[2] * bbp, g[1] * bbw * bbw + g[3] * bbp * bbp
        return (X + np.sqrt(X * X + 4 * Rrs * Y)) / (2 * Rrs), bbp

    def __call__(self, Rrs, rows, flags):
        sun, reflected, *g = self.by_row.take(rows, axis=1)
        flag_filled(flags, GEOMETRY_OUT_OF_RANGE, sun > LOWEST_SUN_DEG)
        k, bbp = self.invert(np.maximum(Rrs, 1e-5))
        water, particles = self.bbw / k, bbp / k
        albedo = (g[0] + g[1] * water) * water + (g[2] + g[3] * particles) * particles
        visible = 2e-5 + BROADBAND @ albedo
        leaving = (1 - WHITECAPS) * visible
        total = reflected + leaving
        inverted = ((water + particles).max(0) < 1) & (bbp.min(0) > 0)
        physical = inverted & (albedo.min(0) > 0) & (albedo.max(0) < 1) & (total < 1)
        flag_filled(flags, NON_PHYSICAL, ~physical)
        return {
            **{f"albedo_{nm}": values for nm, values in zip(BANDS_NM, albedo)},
            "albedo_vis": visible,
            "total_albedo_vis": total,
            "water_leaving_share": leaving / total,
            "sza_albedo": sun,
            "flags": flags,
        }
