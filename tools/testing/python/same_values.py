"""Opens two products in xarray, from disk or S3, and counts the cells in which they differ."""

import json
import sys
import warnings

import numpy as np
import xarray as xr

request = json.load(sys.stdin)
with warnings.catch_warnings():
    warnings.simplefilter("error", UserWarning)
    warnings.simplefilter("error", RuntimeWarning)
    results = []
    for pair in request["pairs"]:
        one, other = (xr.open_zarr(path).load() for path in pair)
        assert set(one.variables) == set(other.variables), (set(one.variables), set(other.variables))
        maps = [name for name in one.data_vars if "lat" in one[name].dims]
        differing = sum(int(((one[n] != other[n]) & ~(one[n].isnull() & other[n].isnull())).sum()) for n in maps)
        results.append(
            {
                "sameAxes": all(one[name].equals(other[name]) for name in ("time", "lat", "lon")),
                "differing": differing,
                "cells": min(int(np.isfinite(one[name]).sum()) for name in maps if not name.endswith("_sd")),
            }
        )
json.dump(results, sys.stdout)
