"""Gives a granule's pixels that pass some flags as a CSV table, and what a scene holds at them."""

import json
import sys

import netCDF4
import numpy as np
import xarray as xr

request = json.load(sys.stdin)
scene = xr.load_dataset(request["scene"])
with netCDF4.Dataset(request["granule"]) as nc:
    data, flags = nc["geophysical_data"], nc["geophysical_data/l2_flags"]
    bits = dict(zip(flags.flag_meanings.split(), flags.flag_masks))
    clear = flags[:] & sum(bits.get(name, 0) for name in request["masked"]) == 0
    columns = {"lat": nc["navigation_data/latitude"][:], "lon": nc["navigation_data/longitude"][:]}
    for name in request["bands"]:
        data[name].set_auto_scale(False)
        columns[f"sat_{name}"] = data[name][:] * float(data[name].scale_factor) + float(data[name].add_offset)
assert (scene.flags.values[~clear] == 1).all() and scene.Kd_380.isnull().values[~clear].all()
assert np.array_equal(scene.lat, columns["lat"]) and np.array_equal(scene.lon, columns["lon"])
taken = clear & ~np.any([np.ma.getmaskarray(values) for values in columns.values()], 0)
np.savetxt(request["table"], np.stack([values[taken] for values in columns.values()], 1), "%.17g", ",", header=",".join(columns), comments="")
json.dump({name: [None if v != v else v for v in scene[name].values[taken].tolist()] for name in scene.data_vars}, sys.stdout)
