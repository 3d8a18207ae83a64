"""Composites granules with netCDF4 and NumPy alone, and measures how far a product is from that.

It follows NASA's description, not our code: sums are kept by bin, and mapped only at the end.
"""

import json
import sys
import warnings

import netCDF4
import numpy as np
import xarray as xr

request = json.load(sys.stdin)
NAME = request["variable"]
STANDARD_MASK = 0x0669D73B


def bin_numbers(rows, lat, lon):
    in_row = np.floor(2 * rows * np.cos(np.radians((np.arange(rows) + 0.5) * 180 / rows - 90)) + 0.5).astype(int)
    first = 1 + np.cumsum(in_row) - in_row
    row = np.minimum(((lat + 90) * rows / 180).astype(int), rows - 1)
    # A centre exactly on a bin's edge belongs to the bin east of it, however it was rounded.
    return first[row] + np.minimum(((lon + 180) * in_row[row] / 360 + 1e-9).astype(int), in_row[row] - 1)


def unpacked(variable):
    variable.set_auto_scale(False)
    scale, offset = (float(getattr(variable, a, d)) for a, d in (("scale_factor", 1), ("add_offset", 0)))
    return (variable[:].astype("f8") * scale + offset).filled(np.nan)


def quantity(group, wavelengths):
    """The variable, made NaN wherever any band that is binned with it is."""
    if "Rrs" in group.variables:
        cube = unpacked(group["Rrs"])
        return np.where(np.isfinite(cube).all(-1), cube[..., list(np.round(wavelengths())).index(int(NAME[4:]))], np.nan)
    together = [n for n in group.variables if n.startswith("Rrs_")] if NAME.startswith("Rrs_") else [NAME]
    return np.where(np.all([np.isfinite(unpacked(group[n])) for n in together], 0), unpacked(group[NAME]), np.nan)


def scene_sums(bins, values):
    numbers, slot, n = np.unique(bins, return_inverse=True, return_counts=True)
    root = np.sqrt(n)
    return numbers, [np.bincount(slot, values) / root, np.bincount(slot, values**2) / root, root, n, np.ones(len(n))]


def read(path, rows):
    """Bin or cell numbers, and for each: sum, sum of squares, weight, nobs and nscenes."""
    with netCDF4.Dataset(path) as nc:
        if "level-3_binned_data" in nc.groups:
            bins, sums = (nc["level-3_binned_data"][n][:] for n in ("BinList", NAME))
            return bins["bin_num"], [sums["sum"], sums["sum_squared"], bins["weights"], bins["nobs"], bins["nscenes"]]
        if "geophysical_data" in nc.groups:
            values = quantity(nc["geophysical_data"], lambda: nc["sensor_band_parameters/wavelength_3d"][:])
            lat, lon = (unpacked(nc["navigation_data"][n]) for n in ("latitude", "longitude"))
            flags = np.asarray(nc["geophysical_data/l2_flags"][:])
            good = np.isfinite(values + lat + lon) & (flags & request.get("mask", STANDARD_MASK) == 0)
            return scene_sums(bin_numbers(rows, lat[good], lon[good]), values[good])
        values = quantity(nc, lambda: nc["wavelength"][:])
        row, column = np.nonzero(np.isfinite(values))
        return scene_sums(cell_numbers(rows, unpacked(nc["lat"])[row], unpacked(nc["lon"])[column]), values[row, column])


def cell_numbers(rows, lat, lon):
    return ((90 - lat) * rows / 180).astype(int) * 2 * rows + ((lon + 180) % 360 * rows / 180).astype(int)


with warnings.catch_warnings():
    warnings.simplefilter("error")
    ds = xr.open_zarr(request["path"])

rows = request["rows"]
scenes = [read(path, rows) for path in request["files"]]
numbers, slot = np.unique(np.concatenate([s[0] for s in scenes]).astype(int), return_inverse=True)
total, squares, weight, nobs, nscenes = (
    np.bincount(slot, np.concatenate([s[1][q] for s in scenes]), len(numbers)) for q in range(5)
)
with np.errstate(all="ignore"):
    mean = total / weight
    variance = (squares / weight - mean**2) * weight**2 / (weight**2 - nscenes)
sd = np.where(nobs > 1, np.sqrt(np.maximum(variance, 0)), np.nan)

number_of = cell_numbers if request.get("mapped") else bin_numbers
lon = (ds.lon.values + 180) % 360 - 180
found = []
for row, lat in enumerate(ds.lat.values if len(numbers) else []):
    wanted = number_of(rows, np.full(len(lon), lat), lon)
    at = np.minimum(np.searchsorted(numbers, wanted), len(numbers) - 1)
    columns = np.flatnonzero(numbers[at] == wanted)
    found.append(np.stack([np.full(len(columns), row), columns, at[columns]]))
row, column, at = np.concatenate(found, 1) if found else np.zeros((3, 0), int)

ours = {name: ds[name].values[0] for name in (NAME, NAME + "_sd", "nobs", "nscenes")}
scale = np.abs(mean[at]) if request.get("relative") else 1
sd_scale = np.fmax(scale, sd[at]) if request.get("relative") else 1


def worst(errors):
    return float(np.max(np.nan_to_num(errors, nan=9e9), initial=0))


our_sd = ours[NAME + "_sd"][row, column]
json.dump(
    {
        "cells": len(at),
        "ourCells": [int(np.isfinite(ours[NAME]).sum()), int((ours["nobs"] > 0).sum())],
        "overlapping": int((nscenes[at] > 1).sum()),
        "countErrors": int((ours["nobs"][row, column] != nobs[at]).sum() + (ours["nscenes"][row, column] != nscenes[at]).sum()),
        "meanError": worst(np.abs(ours[NAME][row, column] - mean[at]) / scale),
        "sdError": worst(np.where(np.isnan(our_sd) & np.isnan(sd[at]), 0, np.abs(our_sd - sd[at]) / sd_scale)),
    },
    sys.stdout,
)
