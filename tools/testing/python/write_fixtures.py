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


def trees():
    """A small file to damage. The index of `deep` has two levels, and its attributes and the root's links need heaps."""
    values = np.arange(1, 24 * 27 + 1).reshape(24, 27)
    chunked = {"chunksizes": (6, 9), "zlib": True}
    with create("trees.nc") as nc:
        nc.createDimension("y", None), nc.createDimension("x", 27)
        for name, kind, options in (
            ("deep", "i2", {**chunked, "chunksizes": (2, 4)}),
            ("uncompressed", "i4", {**chunked, "zlib": False}),
            ("doubles", "f8", chunked),
            ("bytes", "i1", {**chunked, "shuffle": False}),
            ("checksummed", "i2", {**chunked, "fletcher32": True}),
            ("big_endian", ">i4", {**chunked, "endian": "big"}),
        ):
            nc.createVariable(name, kind, ("y", "x"), **options)[:] = values
        nc.createVariable("sparse", "f4", ("y", "x"), fill_value=-5, **chunked)[6:, :9] = values[6:, :9]
        nc["deep"].setncatts({**{f"note_{i}": "text" for i in range(9)}, "scale_factor": 0.5})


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


def cubes():
    """A PACE swath and a PACE map, each too large to be read in one piece, with holes in single bands."""
    wavelengths = np.sort([413, 442, 490, 510, 555, 670, *range(346, 400), *range(557, 669)]).astype("i4")

    def write(nc, name, dimensions, values, **options):
        for dimension, length in zip(dimensions, values.shape):
            if dimension not in nc.dimensions:
                nc.createDimension(dimension, length)
        variable = nc.createVariable(name, values.dtype, dimensions, zlib=True, complevel=1, **options)
        variable[:] = values
        return variable

    def write_cube(nc, name, dimensions, shape):
        stored = random.integers(-24000, -20000, (*shape, len(wavelengths)), "i2")
        stored[random.random(shape) < 0.1, 100] = -32767
        cube = write(nc, name, dimensions, stored, chunksizes=(32, 40, 40), fill_value=-32767)
        cube.setncatts({"scale_factor": np.float32(2e-6), "add_offset": np.float32(0.05)})

    with create("PACE_OCI.20240501T170000.L2.OC_AOP.V3_1.nc", time_coverage_start="2024-05-01T17:00:00Z") as nc:
        swath = ("number_of_lines", "pixels_per_line")
        line, pixel = np.indices((420, 250), "f4")
        write(nc, "navigation_data/latitude", swath, 20 + line / 51 + pixel / 997)
        write(nc, "navigation_data/longitude", swath, -60 + pixel / 51 - line / 997)
        write(nc, "geophysical_data/l2_flags", swath, random.choice([0, 512], line.shape).astype("i4"))
        write(nc, "sensor_band_parameters/wavelength_3d", ("wavelength_3d",), wavelengths)
        write_cube(nc, "geophysical_data/Rrs", (*swath, "wavelength_3d"), line.shape)
    with create("PACE_OCI.20240502.L3m.DAY.AOP.V3_2.0p1deg.nc") as nc:
        write(nc, "lat", ("lat",), (29.95 - np.arange(100) / 10).astype("f4"))
        write(nc, "lon", ("lon",), (-59.95 + np.arange(50) / 10).astype("f4"))
        write(nc, "wavelength", ("wavelength",), wavelengths + 0.017)
        write_cube(nc, "Rrs", ("lat", "lon", "wavelength"), (100, 50))


{"layouts": layouts, "trees": trees, "binned": binned, "subset": subset, "cubes": cubes}[request["kind"]]()
json.dump(sorted(str(path) for path in folder.iterdir()), sys.stdout)
