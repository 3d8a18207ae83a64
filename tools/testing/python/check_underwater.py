"""Works out exposure and productivity from the other stored products, and gives each one's worst relative error."""

import json
import sys

import numpy as np
import xarray as xr

request = json.load(sys.stdin)
ds = xr.merge(
    [xr.open_zarr(path).drop_vars("flags", errors="ignore") for path in request["paths"]],
    join="exact",
    compat="equals",
).load()

expected = {}
for nm in (360, 380, 400):
    below, kd = ds[f"dose_{nm}_0m"], ds[f"Kd_{nm}"]
    expected[f"dose_{nm}_2p5m"] = below * np.exp(-2.5 * kd)
    expected[f"dose_{nm}_layer"] = below * (1 - np.exp(-request["layer"] * kd)) / (request["layer"] * kd)

chl, light = ds.chlor_a, ds.par_dose
column = xr.where(chl < 1, 38.0 * chl**0.425, 40.2 * chl**0.507)
zeu = xr.where(200 * column**-0.293 <= 102, 568.2 * column**-0.746, 200 * column**-0.293)
rate = np.polyval([-3.27e-8, 3.4132e-6, -1.348e-4, 2.462e-3, -0.0205, 0.0617, 0.2749, 1.2956], request["sst"])
# Within two degrees of the equator, a day is within five minutes of 12 hours.
assert float(abs(ds.lat).max()) < 2
expected["npp_vgpm"] = 0.66125 * rate * light / (light + 4.1) * zeu * chl * 12
expected["npp_honda"] = column * light * 3.41 * light**-0.68

json.dump(
    {
        "errors": {name: float(abs(ds[name] / value - 1).max()) for name, value in expected.items()},
        "cells": int(ds.npp_vgpm.count()),
        "transmission": float((ds.dose_380_0m / ds.Es_380_dose).mean()),
        "uvShare": float((ds.npp_honda_uv_linear / ds.npp_honda - 1).mean()),
    },
    sys.stdout,
)
