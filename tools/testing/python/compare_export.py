"""Opens products and their exports in xarray, and fails unless they are identical."""

import json
import sys
import warnings

import netCDF4
import xarray as xr


def open_zarr2(out, product):
    export = xr.open_zarr(out, consolidated=True).load()
    xr.testing.assert_identical(export, xr.open_zarr(out, consolidated=False))
    for name in export.data_vars:
        assert export[name].attrs.pop("_CRS") == {"wkt": product.crs.attrs["crs_wkt"]}
    return export


def open_netcdf(out, product):
    with netCDF4.Dataset(out) as file:
        assert file.data_model == "NETCDF4"
        assert not any(dimension.isunlimited() for dimension in file.dimensions.values())
        for name in product.data_vars:
            variable = file[name]
            assert variable.filters()["zlib"] and variable.chunking() != "contiguous", name
            assert variable[:].count() == product[name].count(), name
            assert getattr(variable, "flag_masks", variable).dtype == variable.dtype, name
    export = xr.load_dataset(out)
    assert export.attrs.pop("history").startswith("Exported by nearblue")
    # CF has no names with a colon.
    for owner in (product, *product.data_vars.values()):
        for name in ("proj:code", "proj:epsg"):
            owner.attrs.pop(name, None)
    return export


def compare(run):
    product = xr.open_zarr(run["source"]["path"]).load()
    export = {"zarr2": open_zarr2, "netcdf": open_netcdf}[run["format"]](run["out"], product)
    xr.testing.assert_identical(export, product)
    for name in product.variables:
        assert export[name].dtype == product[name].dtype, name
    flags = export["flags"]
    return {"sizes": dict(export.sizes), "cells": int(flags.count()), "zeros": int((flags == 0).sum())}


warnings.simplefilter("error", UserWarning)
warnings.simplefilter("error", RuntimeWarning)
json.dump([compare(run) for run in json.load(sys.stdin)["runs"]], sys.stdout)
