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


# The shift of the green band to 555 nm, and the polynomial of the band ratio from the constant up.
OCI = {
    "viirs-snpp": (
        (0.001597, 0.988, 0.062195, 1.014, 0.000128),
        (0.23548, -2.63001, 1.65498, 0.16117, -1.37247),
    ),
    "modis-aqua": (
        (0.001723, 0.986, 0.081495, 1.031, 0.000216),
        (0.26294, -2.64669, 1.28364, 1.08209, -1.76828),
    ),
}


def chlorophyll(Rrs, flags, sensor="viirs-snpp"):
    """OCI (Hu et al. 2019; O'Reilly and Werdell 2019)."""
    _, blue, cyan, *_, green, red = Rrs
    (below, p, q, m, n), (a0, a1, a2, a3, a4) = OCI[sensor]
    at_555 = np.where(green < below, np.exp(p * np.log(green) - q * LN10), m * green - n)
    index = np.minimum(0, at_555 - blue - (555 - 443) / (670 - 443) * (red - blue))
    chl = np.exp(LN10 * (-0.4287 + 230.47 * index))
    rich = np.flatnonzero(chl > 0.25)
    by_index, ratio = chl[rich], np.maximum(blue[rich], cyan[rich]) / green[rich]
    x = np.log(ratio) / LN10
    by_ratio = np.exp(LN10 * (a0 + x * (a1 + x * (a2 + x * (a3 + x * a4)))))
    blend = by_index + (by_ratio - by_index) * np.minimum(1, (by_index - 0.25) / 0.1)
    chl[rich] = np.where((ratio < 0.21) | (ratio > 30), np.nan, blend)
    chl[flags != 0] = np.nan
    return chl.clip(0.001, 1000)
