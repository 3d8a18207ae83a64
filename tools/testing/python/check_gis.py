"""Compares what GDAL, rio-cogeo and odc-stac make of a store's periods with what xarray does."""

import json
import sys

import numpy as np
import odc.stac
import pystac
import rasterio
import xarray as xr
from rio_cogeo.cogeo import cog_validate

request = json.load(sys.stdin)
truth = xr.concat([xr.open_zarr(path) for path in request["products"]], "time", data_vars="minimal", coords="minimal").load()
step = float(truth.lon[1] - truth.lon[0])


def check_place(raster):
    assert raster.crs.to_epsg() == 4326
    assert np.allclose(raster.transform[:6], [step, 0, truth.lon[0] - step / 2, 0, -step, truth.lat[0] + step / 2])


def check_tiff(path):
    assert cog_validate(path, strict=True, quiet=True) == (True, [], [])
    with rasterio.open(path) as tiff:
        check_place(tiff)
        values = np.concatenate([truth[name].values for name in request["variables"]])
        np.testing.assert_array_equal(tiff.read(), values)
        found = {"bands": tiff.descriptions, "units": tiff.units, "overviews": tiff.overviews(1), "title": tiff.tags()["title"]}
    if found["overviews"]:
        with rasterio.open(path, overview_level=0) as overview:
            means = truth[request["variables"][0]][0].coarsen(lat=2, lon=2, boundary="pad").mean()
            np.testing.assert_allclose(overview.read(1), means, 1e-6)
    return found


def check_catalogue(path):
    catalogue = pystac.Catalog.from_file(path)
    (collection,) = (own for own in catalogue.get_collections() if own.id.startswith(f"{truth.product}_"))
    items = list(collection.get_items())
    for loaded in (items, [pystac.Item.from_file(f"{own}/../item.json") for own in request["products"]][: request["ownItems"]]):
        for name, values in odc.stac.load(loaded).data_vars.items() if loaded else ():
            np.testing.assert_array_equal(values, truth[name][: len(loaded)])
    return {
        "collections": [own.id for own in catalogue.get_collections()],
        "variables": sorted(odc.stac.load(items).data_vars),
        "interval": collection.to_dict()["extent"]["temporal"]["interval"],
    }


for path in request["products"]:
    for name in truth.data_vars:
        with rasterio.open(f'ZARR:"{path}":/{name}') as array:
            check_place(array)
            np.testing.assert_array_equal(array.read(), xr.open_zarr(path)[name])

CHECKS = {"tiff": check_tiff, "catalogue": check_catalogue}
json.dump({name: check(request[name]) for name, check in CHECKS.items() if name in request}, sys.stdout)
