"""Opens a product and its export in xarray, and fails unless they are identical."""

import json
import sys
import warnings

import netCDF4
import xarray as xr

request = json.load(sys.stdin)
out, is_netcdf = request["out"], request["format"] == "netcdf"
with warnings.catch_warnings():
    warnings.simplefilter("error", UserWarning)
    warnings.simplefilter("error", RuntimeWarning)
    product = xr.open_zarr(request["path"]).load()
    export = (xr.open_dataset(out) if is_netcdf else xr.open_zarr(out, consolidated=True)).load()
    if not is_netcdf:
        xr.testing.assert_identical(export, xr.open_zarr(out, consolidated=False))

for name in [] if is_netcdf else export.data_vars:
    assert export[name].attrs.pop("_CRS") == {"wkt": product.crs.attrs["crs_wkt"]}
xr.testing.assert_identical(export, product)
for name in product.variables:
    assert export[name].dtype == product[name].dtype, name

if is_netcdf:
    with netCDF4.Dataset(out) as file:
        assert file.data_model == "NETCDF4"
        assert not any(dimension.isunlimited() for dimension in file.dimensions.values())
        for name in product.data_vars:
            variable = file[name]
            assert variable.filters()["zlib"] and variable.chunking() != "contiguous", name
            assert variable[:].count() == product[name].count(), name
            assert getattr(variable, "flag_masks", variable).dtype == variable.dtype, name

found = {
    name: {"cells": int(values.count()), "zeros": int((values == 0).sum())}
    for name, values in export.data_vars.items()
}
json.dump({"sizes": dict(export.sizes), "variables": found}, sys.stdout)
