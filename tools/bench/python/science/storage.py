"""How the products are stored: as nearblue stores them."""

import numpy as np

from .flags import NO_OBSERVATION

ZSTD_LEVEL = 1
REFLECTANCE_STEP = 2.0**-20
DROPPED_BITS = 12


def is_reflectance(name):
    return name.startswith("Rrs_")


def type_and_fill(name):
    if name == "flags":
        return np.uint8, NO_OBSERVATION
    return (np.int32, 0) if name in ("nobs", "nscenes") else (np.float32, np.nan)


def round_in_place(name, values):
    """Reflectance to 1e-6 sr-1, and other quantities to 11 bits. NaN stays NaN."""
    if is_reflectance(name):
        values *= 1 / REFLECTANCE_STEP
        values += 0.5
        np.floor(values, out=values)
        values *= REFLECTANCE_STEP
    elif values.dtype == np.float32:
        bits = values.view(np.int32)
        bits += 1 << (DROPPED_BITS - 1)
        bits &= -1 << DROPPED_BITS
    return values


def tiles_of(shape, chunks):
    """Each chunk's place among the chunks, with its rows and columns."""
    rows, columns = (
        [slice(start, min(start + step, length)) for start in range(0, length, step)]
        for length, step in zip(shape, chunks)
    )
    return [((i, j), own, across) for i, own in enumerate(rows) for j, across in enumerate(columns)]
