"""Fails unless each NetCDF export holds its periods of some Zarr stores. It gives their numbers."""

import json
import sys

import xarray as xr

counts = []
for path, sources in json.load(sys.stdin)["pairs"]:
    export = xr.load_dataset(path)
    whole = xr.concat([xr.open_zarr(source) for source in sources], "time", data_vars="minimal", coords="minimal")
    xr.testing.assert_equal(export, whole[[*export.data_vars, "time_bnds"]].sel(time=export.time))
    assert export.time.to_index().is_monotonic_increasing
    counts.append(export.sizes["time"])
json.dump(counts, sys.stdout)
