"""What xarray gives for a variable at the nearest cell, and for its mean over a box, weighted by area."""

import json
import sys

import numpy as np
import xarray as xr

request = json.load(sys.stdin)
ds = xr.open_zarr(request["path"])
cell = ds.sel(lat=request["lat"], lon=request["lon"], method="nearest")


def listed(array):
    return [float(value) if np.isfinite(value) else None for value in np.atleast_1d(array.values)]


answer = {"lat": float(cell.lat), "lon": float(cell.lon)}
answer |= {name: listed(cell[name]) for name in request["variables"]}
if "box" in request:
    west, south, east, north = request["box"]
    box = ds[request["variables"][0]].sel(lat=slice(north, south), lon=slice(west, east))
    answer["mean"] = listed(box.weighted(np.cos(np.deg2rad(box.lat))).mean(["lat", "lon"]))
json.dump(answer, sys.stdout)
