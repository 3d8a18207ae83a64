import math

import numpy as np

BANDS_NM = (410, 443, 486, 551, 671)
LN10 = math.log(10)


def column(values):
    return np.array(values, np.float32)[:, None]


def below_surface(Rrs):
    return Rrs / (0.52 + 1.7 * Rrs)


def backscattered_share(Rrs):
    """u = bb / (a + bb) of QAA v6, in the form that loses no digits."""
    rrs = below_surface(Rrs)
    return 2 * rrs / (np.sqrt(0.08945**2 + 4 * 0.1247 * rrs) + 0.08945)


def absorption(Rrs, bb):
    return bb / backscattered_share(Rrs) - bb


def qaa_reference(blue, cyan, green, red, h):
    """Lee et al. 2002: whether green is the reference band, a less water's there, and bbp's slope."""
    clear = red < 0.0015
    blue, cyan, green, red = map(below_surface, (blue, cyan, green, red))
    chi = np.log((blue + cyan) / (green + 5 * red * red / cyan)) / LN10
    non_water = np.exp(LN10 * (h[0] + chi * (h[1] + chi * h[2])))
    turbid = np.flatnonzero(~clear)
    non_water[turbid] = 0.39 * (red[turbid] / (blue[turbid] + cyan[turbid])) ** 1.14
    return clear, non_water, 2 - 2.4 * np.exp(-0.9 * blue / green)


def either(clear, green, red):
    return np.where(clear, np.float32(green), np.float32(red))


def bbp_at(bands_nm, reference_nm, bbp, eta):
    return bbp * np.exp(eta * (np.log(reference_nm) - np.log(column(bands_nm))))


def chlorophyll(Rrs, flags):
    """OCI (Hu et al. 2019; O'Reilly and Werdell 2019), with the coefficients of VIIRS on Suomi NPP."""
    _, blue, cyan, green, red = Rrs
    dim = np.exp(0.988 * np.log(green) - 0.062195 * LN10)
    at_555 = np.where(green < 0.001597, dim, 1.014 * green - 0.000128)
    index = np.minimum(0, at_555 - blue - (555 - 443) / (670 - 443) * (red - blue))
    chl = np.exp(LN10 * (-0.4287 + 230.47 * index))
    rich = np.flatnonzero(chl > 0.25)
    by_index, ratio = chl[rich], np.maximum(blue[rich], cyan[rich]) / green[rich]
    x = np.log(ratio) / LN10
    by_ratio = np.exp(
        LN10 * (0.23548 + x * (-2.63001 + x * (1.65498 + x * (0.16117 - 1.37247 * x))))
    )
    blend = by_index + (by_ratio - by_index) * np.minimum(1, (by_index - 0.25) / 0.1)
    chl[rich] = np.where((ratio < 0.21) | (ratio > 30), np.nan, blend)
    chl[flags != 0] = np.nan
    return chl.clip(0.001, 1000)
