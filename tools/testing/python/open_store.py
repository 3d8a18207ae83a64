"""Opens a product as a scientist would, with every warning an error, and describes what xarray sees."""

import json
import sys
import tempfile
import warnings
from pathlib import Path

import netCDF4  # noqa: F401  (its import may warn, which is no fault of the product)
import numpy as np
import pystac
import xarray as xr

warnings.simplefilter("error")
request = json.load(sys.stdin)
ds = xr.open_zarr(request["path"])
assert set(xr.open_dataset(request["path"]).variables) == set(ds.variables)
item = pystac.Item.from_file(Path(request["path"]).parent / "item.json")

cells = []
if request.get("variables"):
    maps = {name: ds[name].values[0] for name in request["variables"]}
    first, lat, lon = maps[request["variables"][0]], ds.lat.values, ds.lon.values
    for row, column in zip(*np.nonzero(np.isfinite(first))):
        values = {name: float(m[row, column]) for name, m in maps.items()}
        place = {"lat": float(lat[row]), "lon": float(lon[column])}
        cells.append(place | {name: v if np.isfinite(v) else None for name, v in values.items()})

joined = xr.concat([xr.open_zarr(path) for path in request["concat"]], "time") if "concat" in request else ds
with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
    warnings.simplefilter("ignore")
    ds.isel(lat=slice(2), lon=slice(2)).to_netcdf(Path(folder) / "saved.nc")

json.dump(
    {
        "sizes": dict(ds.sizes),
        "variables": sorted(ds.data_vars),
        "attrs": ds.attrs,
        "lat": ds.lat.values[[0, -1]].tolist(),
        "lon": ds.lon.values[[0, -1]].tolist(),
        "bounds": np.datetime_as_string(joined.time_bnds.values, "D").tolist(),
        "cells": cells,
        "stac": {
            "bbox": item.bbox,
            "assetsExist": all(Path(a.get_absolute_href()).exists() for a in item.assets.values()),
        },
    },
    sys.stdout,
)
