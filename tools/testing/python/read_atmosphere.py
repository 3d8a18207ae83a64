"""Reads maps with NetCDF's own library, and averages them to 1 degree by cutting them into equal parts."""

import json
import sys

import netCDF4
import numpy as np

PARTS = 16  # MERRA-2's edges lie on sixteenths of a degree.


def nearest(centres, points, period=None):
    """The cell that holds each point, or -1."""
    distance = points[:, None] - centres[None, :]
    if period:
        distance = (distance + period / 2) % period - period / 2
    index = np.abs(distance).argmin(axis=1)
    return np.where(np.abs(distance).min(axis=1) <= abs(centres[1] - centres[0]) / 2, index, -1)


def one_degree(values, lat, lon):
    fine_lat = 90 - (np.arange(180 * PARTS) + 0.5) / PARTS
    fine_lon = (np.arange(360 * PARTS) + 0.5) / PARTS - 180
    padded = np.pad(values, ((0, 1), (0, 1)), constant_values=np.nan)
    columns = padded[:, nearest(lon, fine_lon, 360)].reshape(-1, 360, PARTS)
    rows, area = nearest(lat, fine_lat), np.cos(np.radians(fine_lat))[:, None]
    total, weight = (
        (part.sum(axis=2)[rows] * area).reshape(180, PARTS, 360).sum(axis=1)
        for part in (np.nan_to_num(columns), np.isfinite(columns))
    )
    with np.errstate(invalid="ignore"):
        return total / weight


def read(path, variable):
    with netCDF4.Dataset(path) as nc:
        values = np.ma.filled(nc[variable][:].astype("f8"), np.nan).squeeze()
        if nc.variables:
            lat, lon = (np.asarray(nc[name][:], "f8") for name in nc[variable].dimensions[-2:])
        else:
            step = 180 / len(values)
            lat, lon = np.arange(-90 + step / 2, 90, step), np.arange(-180 + step / 2, 180, step)
    return [None if np.isnan(value) else value for value in one_degree(values, lat, lon).ravel().tolist()]


print(json.dumps([read(**one) for one in json.load(sys.stdin)["maps"]]))
