"""Times opening a record in xarray and reading one cell's series, and then one month's map."""

import json
import sys
import time

import xarray as xr
import zarr  # noqa: F401  (loading it is no part of the reading)


def seconds(read):
    start = time.perf_counter()
    read(xr.open_zarr(sys.argv[1], chunks=None).Kd_380).load()
    return time.perf_counter() - start


json.dump([seconds(lambda kd: kd.isel(lat=100, lon=100)), seconds(lambda kd: kd.isel(time=100))], sys.stdout)
