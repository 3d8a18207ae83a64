"""Writes simulated files with NetCDF's own library, in layouts that our simulator does not make."""

import json
import sys
from pathlib import Path

import netCDF4
import numpy as np

request = json.load(sys.stdin)
folder = Path(request["folder"])
random = np.random.default_rng(1)


def create(name, form="NETCDF4", **attributes):
    nc = netCDF4.Dataset(folder / name, "w", format=form)
    nc.setncatts({"simulated": "true", **attributes})
    return nc


def layouts():
    """The same 7 x 9 numbers, 0 to 62, stored in every way. `sparse` leaves chunks unwritten."""
    values = np.arange(63).reshape(7, 9)
    chunked = {"chunksizes": (3, 4), "zlib": True}
    ways = {
        "shuffled": ("i2", chunked),
        "plain": ("f4", {**chunked, "shuffle": False}),
        "doubles": ("f8", chunked),
        "bytes": ("i1", chunked),
        "uncompressed": ("i4", {"chunksizes": (3, 4)}),
        "contiguous": ("i4", {"contiguous": True}),
        "checksummed": ("i2", {**chunked, "fletcher32": True}),
        "big_endian": (">i4", {**chunked, "endian": "big"}),
    }
    with create("layouts.nc") as nc:
        nc.createDimension("y", 7), nc.createDimension("x", 9)
        for name, (kind, options) in ways.items():
            nc.createVariable(name, kind, ("y", "x"), **options)[:] = values
        nc.createVariable("sparse", "i2", ("y", "x"), fill_value=-5, **chunked)[:3, :4] = values[:3, :4]
    with create("classic.nc", "NETCDF3_CLASSIC") as nc:
        nc.createDimension("y", 7), nc.createDimension("x", 9), nc.createDimension("record", None)
        for name, kind, rows in (("fixed", "f8", "y"), ("shorts", "i2", "record"), ("floats", "f4", "record")):
            nc.createVariable(name, kind, (rows, "x"))[:] = values


def binned():
    """Two days of SeaWiFS Level-3 binned files that share bins, with unequal weights."""
    rows = 2160
    for day in (1, 2):
        with create(f"SEASTAR_SEAWIFS_GAC.2001010{day}.L3b.DAY.RRS.nc", platform="Orbview-2", instrument="SeaWiFS") as nc:
            group = nc.createGroup("level-3_binned_data")
            numbers = np.unique(random.integers(3_000_000, 3_020_000, 9000))
            nobs = random.integers(1, 30, len(numbers))

            def write(name, **columns):
                data = np.rec.fromarrays(list(columns.values()), names=list(columns))
                group.createDimension(name + "Dim", len(data))
                kind = group.createCompoundType(data.dtype, name + "Type")
                group.createVariable(name, kind, (name + "Dim",), chunksizes=(256,), zlib=True)[:] = data

            weights = np.sqrt(nobs).astype("f4")
            write("BinList", bin_num=numbers.astype("u4"), nobs=nobs.astype("i2"), nscenes=np.ones(len(nobs), "i2"), weights=weights)
            write("BinIndex", start_num=np.zeros(rows, "u4"), max=np.zeros(rows, "u4"))
            for band in (412, 443, 490, 510, 555, 670):
                mean = random.uniform(0.002, 0.008, len(nobs))
                squares = mean**2 + (nobs > 1) * 1e-6
                write(f"Rrs_{band}", sum=(mean * weights).astype("f4"), sum_squared=(squares * weights).astype("f4"))


def subset():
    """What a subsetting server returns: classic, south to north, 0 to 360, with a time axis."""
    times = {"time_coverage_start": "2019-03-05T00:10:00Z", "time_coverage_end": "2019-03-06T02:00:00Z"}
    with create("my download.nc", "NETCDF3_CLASSIC", platform="Aqua", instrument="MODIS", **times) as nc:
        for name, values in (("time", [0]), ("latitude", [10.5, 11.5]), ("longitude", [179.5, 180.5, 181.5])):
            nc.createDimension(name, len(values))
            nc.createVariable(name, "f4", (name,))[:] = values
        chl = nc.createVariable("chlor_a", "f4", ("time", "latitude", "longitude"), fill_value=np.nan)
        chl.units = "mg m-3"
        chl[:] = [[[1, 2, 3], [4, np.nan, 6]]]


{"layouts": layouts, "binned": binned, "subset": subset}[request["kind"]]()
json.dump(sorted(str(path) for path in folder.iterdir()), sys.stdout)
