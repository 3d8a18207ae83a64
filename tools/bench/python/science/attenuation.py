"""QAA v6 on the visible and estimated bands, then the Kd of Lee et al. 2013 for a sun at zenith."""

import numpy as np

from .flags import NON_PHYSICAL, flag_filled
from .optics import LN10, absorption, backscattered_share, bbp_at, column, either, qaa_reference
from .uv import UV_NM

H = (-1.14590292783408, -1.36582826429176, -0.469266027944581)
KD_NM, FROM_NM = (*UV_NM, 490), (*UV_NM, 486)


def plausible_red(cyan, green, red):
    within = (red >= 0.9 * np.exp(1.7 * np.log(green))) & (red <= 20 * green * np.sqrt(green))
    red, odd = red.copy(), np.flatnonzero(~within)
    red[odd] = 1.27 * green[odd] ** 1.47 + 0.00018 * (cyan[odd] / green[odd]) ** -3.19
    return red


def attenuation(Rrs, uv, water):
    _, blue, cyan, green, red = Rrs
    red = plausible_red(cyan, green, red)
    clear, non_water, eta = qaa_reference(blue, cyan, green, red, H)
    aw, bbw = (either(clear, *both) for both in zip(water[551], water[671]))
    u = backscattered_share(np.where(clear, green, red))
    reference = u * (aw + non_water) / (1 - u) - bbw

    bbp = bbp_at(FROM_NM, either(clear, 551, 671), reference, eta)
    aw, bbw = map(column, zip(*(water[nm] for nm in FROM_NM)))
    non_water = absorption(np.stack([*(uv[f"Rrs_{nm}"] for nm in UV_NM), cyan]), bbw + bbp) - aw
    aw, bbw = map(column, zip(*(water[nm] for nm in KD_NM)))
    a = aw + non_water
    Kd = a + 4.259 * (bbp + (1 - 0.265) * bbw) * (1 - 0.52 * np.exp(-10.8 * a))

    flags = uv["flags"].copy()
    physical = (reference > 0) & (non_water.min(0) >= 0) & np.isfinite(Kd).all(0)
    flag_filled(flags, NON_PHYSICAL, ~physical)
    return {
        **{f"Kd_{nm}": values for nm, values in zip(KD_NM, Kd)},
        "z10_360": LN10 / Kd[0],
        "z10_380": LN10 / Kd[1],
        "flags": flags,
    }
