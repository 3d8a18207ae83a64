"""Writes simulated files in the layout of ESA's OC-CCI, by the headers that its servers publish."""

import json
import sys

import numpy as np
import pandas as pd
import xarray as xr

request = json.load(sys.stdin)
LAT, LON = 2 - (np.arange(48) + 0.5) / 24, -150 + (np.arange(72) + 0.5) / 24


def write(file, name, first, last, span, Rrs, sinusoidal=False):
    first, last = pd.Timestamp(first), pd.Timestamp(last)
    attributes = {
        "simulated": "true",
        "id": name,
        "title": "ESA CCI Ocean Colour Product",
        "platform": "Orbview-2,Aqua,Envisat,Suomi-NPP, Sentinel-3a, Sentinel-3b",
        "sensor": "SeaWiFS,MODIS,MERIS,VIIRS,OLCI",
        "product_version": name.split("-fv")[1][:3],
        "time_coverage_start": f"{first:%Y%m%d}0000Z",
        "time_coverage_end": f"{last:%Y%m%d}2359Z",
        "time_coverage_duration": span,
        "time_coverage_resolution": span,
    }
    maps = np.ones((1, len(LAT), len(LON)), "f4")
    maps[0, 0] = np.nan
    variables = {f"Rrs_{nm}{suffix}": (("time", "lat", "lon"), value * maps) for nm, value in Rrs.items() for suffix in ("", "_rmsd")}
    ds = xr.Dataset(variables, {"time": [first], "lat": LAT, "lon": LON}, attributes)
    if sinusoidal:
        ds = ds.stack(bin_index=("lat", "lon")).reset_index("bin_index")
    encoding = {name: {"_FillValue": 9.96921e36, "zlib": True} for name in variables}
    ds.to_netcdf(f"{request['folder']}/{file or name}", format="NETCDF4_CLASSIC", encoding={**encoding, "time": {"units": "days since 1970-01-01 00:00:00", "dtype": "i4"}})


for file in request["files"]:
    write(**file)
print("{}")
