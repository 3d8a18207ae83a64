"""DQAAG: Wang et al. 2026, Remote Sens. 18, 207, where Rrs(380) is estimated."""

import numpy as np

from .flags import EMPTY, NON_PHYSICAL, OUTSIDE_TRAINING_RANGE, flag_filled
from .optics import absorption
from .uv import levels_of, run, side_by_side, soft_log

LEAST_ABSORPTION = 1e-5
NAMES = ("ag_443", "ad_443", "aph_443")


def sigmoid(x):
    return 1 / (1 + np.exp(-x))


def cdom(Rrs, uv, flags, model, water):
    flag_filled(flags, NON_PHYSICAL, uv["flags"] & EMPTY != 0)
    Rrs_380 = np.maximum(uv["Rrs_380"], 1e-7)
    measured = np.zeros_like(Rrs_380)
    features = side_by_side([soft_log(Rrs_380), *levels_of(Rrs, flags, model), measured])

    bbp = Rrs[3] * np.exp(run(model["model"], features))
    a380 = absorption(Rrs_380, water[380][1] + bbp[0]) - water[380][0]
    a443 = absorption(Rrs[1], water[443][1] + bbp[2]) - water[443][0]
    absorbs = (a380 > 0) & (a443 > 0)

    # With zeta and xi as the second network codes them, adg is a plain share of a(443).
    share = sigmoid(run(model["ratios"], features)[1])
    a443 = np.maximum(a443, LEAST_ABSORPTION)
    adg = a443 * share
    aph = a443 - adg

    inputs = np.log(100 * np.fmax(side_by_side([*bbp, adg, aph]), LEAST_ABSORPTION))
    ad = adg * sigmoid(run(model["detritus"], inputs)[0])
    ag = adg - ad
    flag_filled(flags, NON_PHYSICAL, ~(absorbs & (ag > 0) & (ad > 0) & np.isfinite(adg)))
    no_aph = ~(aph > 0)
    flag_filled(flags, OUTSIDE_TRAINING_RANGE, no_aph)
    aph[no_aph] = np.nan

    spreads = np.exp(run(model["uncertainty"], features))
    values = dict(zip(NAMES, (ag, ad, aph)))
    return {
        **values,
        **{f"{name}_unc": values[name] * spread for name, spread in zip(NAMES, spreads)},
        "measured_380": measured,
        "flags": flags,
    }
