"""Independent answers for the work on radiances. The request's `check` names one of the functions."""

import json
import struct
import sys
from pathlib import Path

import numpy as np


def components(rows, kept):
    rows = np.array(rows, dtype="f8")
    _, singular, vectors = np.linalg.svd(rows - rows.mean(axis=0), full_matrices=False)
    return {"vectors": vectors[:kept].tolist(), "variances": (singular[:kept] ** 2 / (len(rows) - 1)).tolist()}


def footprints(corners, values, rows):
    """Intersects each footprint with every cell of a global map, and of its copies a turn east and west."""
    import shapely

    values, step = np.array(values, dtype="f8"), 180 / rows
    row, column = np.divmod(np.arange(2 * rows * rows), 2 * rows)
    north, west = 90 - step * row, step * column - 180
    turns = [shapely.box(west + turn, north - step, west + turn + step, north) for turn in (-360, 0, 360)]
    found = []
    for lat, lon in corners:
        outline = shapely.MultiPoint(list(zip(np.unwrap(lon, period=360), lat))).convex_hull
        areas = sum(shapely.area(shapely.intersection(cells, outline)) for cells in turns)
        areas *= np.cos(np.radians(north - step / 2))
        valid = areas * np.isfinite(values)
        mean = valid @ np.nan_to_num(values) / valid.sum() if valid.any() else None
        found.append({"cover": valid.sum() / areas.sum(), "mean": mean})
    return found


def rayleigh(depth, second_moment, views):
    """DISORT's reflectance of one layer of air, for each sun zenith, view zenith, relative azimuth and albedo."""
    from PythonicDISORT import pydisort, subroutines

    moments, found = np.zeros(16), []
    moments[[0, 2]] = 1, second_moment
    for sun, view, azimuth, albedo in views:
        mu0 = np.cos(np.radians(sun))
        solution = pydisort(depth, 1 - 1e-6, 16, moments, mu0, 1, 0, BDRF_Fourier_modes=[albedo] if albedo else [])
        radiance = subroutines.interpolate(solution[4])(np.cos(np.radians(view)), 0, np.radians(180 - azimuth))
        found.append(float(np.pi * radiance / mu0))
    return found


def fields(path):
    import numcodecs

    data = Path(path).read_bytes()
    end = 12 + struct.unpack("<I", data[8:12])[0]
    names = json.loads(data[12:end])
    return dict(zip(names, np.frombuffer(numcodecs.Blosc().decode(data[end:]), "f4").reshape(len(names), -1).astype("f8")))


def model(folder, store):
    """From a model's files and its stored pixels alone: its components, and its held-out scores beside a regression's."""
    import onnxruntime

    card, basis = (json.loads((Path(folder) / f"{name}.json").read_text()) for name in ("card", "components"))
    held = Path(store) / card["radiances"]["heldOutTable"]
    fit, test = fields(held.with_name("fit.fields")), fields(held)
    stacked = lambda table, name: np.stack([column for key, column in table.items() if key.startswith(f"{name}.")], 1)
    own = basis["components"]
    vectors = np.array(components(stacked(fit, "spectra"), len(own["vectors"]))["vectors"])
    signs = np.sign((vectors * own["vectors"]).sum(axis=1, keepdims=True))

    def examples(table):
        angles = [table[name] for name in ("sunZenithDeg", "viewZenithDeg", "azimuthDeg", "across")]
        targets = stacked(table, "targets")
        targets[:, 0] = np.log10(targets[:, 0])
        return np.column_stack([(stacked(table, "spectra") - own["mean"]) @ np.array(own["vectors"]).T, *angles]), targets

    (x, y), (x_test, y_test) = examples(fit), examples(test)
    (low, high), (least, most) = np.transpose(basis["featureRange"]), np.transpose(basis["targetRange"])
    scaled = lambda features: (features - low) / (high - low)
    session = onnxruntime.InferenceSession(str(Path(folder) / "model.onnx"))
    network = least + (most - least) * session.run(None, {"features": scaled(x_test).astype("f4")})[0]
    with_ones = lambda features: np.column_stack([scaled(features), np.ones(len(features))])
    linear = with_ones(x_test) @ np.linalg.lstsq(with_ones(x), y, rcond=None)[0]
    score = lambda found: {
        "rmse": np.sqrt(((found - y_test) ** 2).mean(axis=0)).tolist(),
        "r2": (1 - ((found - y_test) ** 2).mean(axis=0) / y_test.var(axis=0)).tolist(),
    }
    days = lambda table: np.datetime_as_string(np.unique(table["day"]).astype("i8").astype("datetime64[D]")).tolist()
    return {
        "componentError": abs(signs * vectors - own["vectors"]).max(),
        "network": score(network),
        "linear": score(linear),
        "fitDays": days(fit),
        "heldOutDays": days(test),
    }


def maps(path, days, standard):
    """A merged map against its days' maps and against the standard composite, as xarray sees them."""
    import xarray as xr

    whole, own = (xr.open_zarr(one).isel(time=0).load() for one in (path, standard))
    daily = xr.concat([xr.open_zarr(one) for one in days], "time").load()
    names, source = ["chlor_a", "Rrs_412", "Rrs_443", "Rrs_488"], whole.source
    differing = lambda a, b: int((~((a == b) | (a.isnull() & b.isnull()))).sum())
    mean = daily.chlor_a_toa.mean("time")
    return {
        "cells": [int((source == value).sum()) for value in range(3)],
        "notStandard": sum(differing(whole[name].where(source == 1), own[name]) for name in names),
        "notFromRadiances": sum(
            differing(whole[name].where(source != 1), whole[f"{name}_toa"].where(source != 1)) for name in names
        ),
        "unflagged": int(((source == 0) != ((whole.flags & 5) > 0)).sum() + ((source == 2) & whole.chlor_a.isnull()).sum()),
        "meanError": float(abs(whole.chlor_a_toa / mean - 1).max()),
        "wrongCounts": differing(whole.ndays, daily.chlor_a_toa.count("time")),
    }


request = json.load(sys.stdin)
json.dump(globals()[request.pop("check")](**request), sys.stdout)
