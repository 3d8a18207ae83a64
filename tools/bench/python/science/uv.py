"""Wang et al. 2021, Remote Sens. Environ. 253, 112228."""

import numpy as np

from .flags import GREATEST_RRS, NON_PHYSICAL, OUTSIDE_TRAINING_RANGE, flag_filled
from .optics import column

UV_NM = (360, 380, 400)
STEP_MARGIN = 0.2


def soft_log(Rrs):
    """asinh(Rrs / 2e-4). NumPy has vector code for log on more processors than for arcsinh."""
    x = np.abs(Rrs) * 5000
    return np.copysign(np.log(x + np.sqrt(x * x + 1)), Rrs)


def side_by_side(columns):
    return np.stack(columns, axis=1)


def run(network, features):
    return np.ascontiguousarray(network(features).T)


def levels_of(Rrs, flags, model):
    """The bands as features, held within the training range and flagged beyond it."""
    least, greatest = map(column, zip(*model["inputRange"]))
    least_step, greatest_step = map(column, zip(*model["shapeRange"]))
    held = np.minimum(np.maximum(Rrs, least), greatest)
    levels = soft_log(held)
    steps = levels[1:] - levels[:-1]
    strange = (steps < least_step - STEP_MARGIN) | (steps > greatest_step + STEP_MARGIN)
    flag_filled(flags, OUTSIDE_TRAINING_RANGE, (held != Rrs).any(0) | strange.any(0))
    return levels


def uv_reflectance(Rrs, flags, model):
    features = side_by_side(levels_of(Rrs, flags, model))
    uv = Rrs[0] * np.exp(run(model["model"], features))
    unc = uv * np.exp(run(model["uncertainty"], features))
    flag_filled(flags, NON_PHYSICAL, ~((uv.min(0) > 0) & (uv.max(0) <= GREATEST_RRS)))
    return {
        **{f"Rrs_{nm}": values for nm, values in zip(UV_NM, uv)},
        **{f"Rrs_{nm}_unc": values for nm, values in zip(UV_NM, unc)},
        "flags": flags,
    }
