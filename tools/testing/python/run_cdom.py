"""Runs a default CDOM model's folder with Python's onnxruntime, by the steps in docs/reference/cdom.md."""

import json
import sys

import numpy as np
import onnxruntime

request = json.load(sys.stdin)
Rrs, aw, bbw = (np.array(request[name]) for name in ("Rrs", "aw", "bbw"))


def run(network, features):
    session = onnxruntime.InferenceSession(f"{request['folder']}/{network}.onnx")
    return session.run(None, {"features": features.astype("f4")})[0].astype("f8")


def sigmoid(x):
    return 1 / (1 + np.exp(-x))


features = np.c_[np.arcsinh(Rrs / 2e-4), np.ones(len(Rrs))]
bbp = Rrs[:, 4:5] * np.exp(run("model", features))
rrs = Rrs / (0.52 + 1.7 * Rrs)
u = (np.sqrt(0.08945**2 + 4 * 0.1247 * rrs) - 0.08945) / (2 * 0.1247)
a380, a443 = ((1 - u) * (bbw + bbp) / u - aw)[:, [0, 2]].T
first, second = sigmoid(run("ratios", features)).T
zeta = first * a380 / a443
xi = zeta + (a380 / a443 - zeta) / second
adg = (a380 - zeta * a443) / (xi - zeta)
aph = a443 - adg
ad = adg * sigmoid(run("detritus", np.log(100 * np.maximum(1e-5, np.c_[bbp, adg, aph]))))[:, 0]
unc = (adg - ad) * np.exp(run("uncertainty", features))[:, 0]
results = {"ag_443": adg - ad, "ad_443": ad, "aph_443": aph, "ag_443_unc": unc}
json.dump({name: values.tolist() for name, values in results.items()}, sys.stdout)
