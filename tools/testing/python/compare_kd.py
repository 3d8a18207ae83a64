"""Kd for the Loisel et al. 2023 spectra by NumPy: QAA v6 and Lee et al. 2013, from the published equations."""

import json
import sys

import numpy as np

request = json.load(sys.stdin)
BANDS = np.array([360, 380, 400, 410, 443, 486, 551, 671])
KD_BANDS, FROM = np.array([360, 380, 400, 490]), [0, 1, 2, 5]
water = np.genfromtxt(request["water"], delimiter=",", skip_header=1)


def pure(nm):
    return np.interp(nm, water[:, 0], water[:, 1]), np.interp(nm, water[:, 0], water[:, 2])


def truth(name):
    rows = np.loadtxt(request[name], delimiter=",", skiprows=1)[:, 1:]
    return np.array([np.interp(KD_BANDS, np.arange(350, 751, 5), row) for row in rows])


def kd(a, bb):
    return a + 4.259 * (1 - 0.265 * pure(KD_BANDS)[1] / bb) * (1 - 0.52 * np.exp(-10.8 * a)) * bb


Rrs = np.array(request["Rrs"]).T
cyan, green, red = Rrs[:, 5], Rrs[:, 6], Rrs[:, 7]
outside = (red < 0.9 * green**1.7) | (red > 20 * green**1.5)
Rrs[:, 7] = np.where(outside, 1.27 * green**1.47 + 0.00018 * (cyan / green) ** -3.19, red)

aw, bbw = pure(BANDS)
r = Rrs / (0.52 + 1.7 * Rrs)
u = (-0.08945 + np.sqrt(0.08945**2 + 4 * 0.1247 * r)) / (2 * 0.1247)
chi = np.log10((r[:, 4] + r[:, 5]) / (r[:, 6] + 5 * r[:, 7] ** 2 / r[:, 5]))
ref = np.where(Rrs[:, 7] < 0.0015, 6, 7)
a0 = aw[ref] + np.where(ref == 6, 10 ** (-1.146 - 1.366 * chi - 0.469 * chi**2), 0.39 * (r[:, 7] / (r[:, 4] + r[:, 5])) ** 1.14)
u0 = u[np.arange(len(u)), ref]
eta = 2 * (1 - 1.2 * np.exp(-0.9 * r[:, 4] / r[:, 6]))
bbp = (u0 * a0 / (1 - u0) - bbw[ref])[:, None] * (BANDS[ref][:, None] / BANDS) ** eta[:, None]
non_water = (1 - u) * (bbw + bbp) / u - aw

ours = np.array(request["Kd"], float).T
expected = kd(pure(KD_BANDS)[0] + non_water[:, FROM], pure(KD_BANDS)[1] + bbp[:, FROM])
json.dump(
    {
        "n": int(np.isfinite(ours).all(1).sum()),
        "worstDifference": float(np.nanmax(np.abs(ours / expected - 1))),
        "medianBiasPercent": np.round(100 * np.nanmedian(ours / kd(truth("a"), truth("bb")) - 1, 0)).tolist(),
    },
    sys.stdout,
)
