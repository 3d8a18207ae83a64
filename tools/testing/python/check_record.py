"""Reads a record, its trends and what was extracted from it, and does the same sums with other programs."""

import json
import sys
import warnings

import numpy as np
import pandas as pd
import pymannkendall
import shapely
import xarray as xr
from scipy.stats import false_discovery_control

request = json.load(sys.stdin)
with warnings.catch_warnings():
    warnings.simplefilter("error", UserWarning)
    ds = xr.open_zarr(request["path"]) if "path" in request else None
name = request.get("variable", "Kd_380")


def listed(values):
    return [float(v) if np.isfinite(v) else None for v in np.ravel(values)]


def describe():
    unconsolidated = xr.open_zarr(request["path"], consolidated=False) if "://" not in request["path"] else ds
    assert unconsolidated[name].equals(ds[name])
    return {
        "dims": ds[name].dims,
        "times": [str(t)[:10] for t in ds.time.values],
        "values": listed(ds[name]),
        "attrs": ds.attrs,
    }


def exported():
    return [xr.open_dataset(path, engine="zarr" if path.endswith("zarr") else None)[name].equals(ds[name]) for path in request["exports"]]


def granules():
    own = ds[name].values[: len(request["files"])]
    theirs = np.array([xr.open_dataset(path)[name].sel(lat=ds.lat, lon=ds.lon, method="nearest") for path in request["files"]])
    same = bool((np.isnan(own) == np.isnan(theirs)).all())
    return {"days": ds.sizes["time"], "sameGaps": same, "values": int(np.isfinite(own).sum()), "error": float(np.nanmax(abs(own / theirs - 1)))}


def tests():
    """pymannkendall's slope, and its p-value, which takes only whole years."""
    results = []
    for series in request["series"]:
        values = np.array(series, dtype=float)
        period = request["seasons"]
        results.append([pymannkendall.seasonal_sens_slope(values, period).slope, pymannkendall.correlated_seasonal_test(values, period).p])
    return results


def trends():
    made, logs = xr.open_zarr(request["trend"]).load(), np.log(ds[name].load().astype(float))
    whole = np.argwhere(logs.notnull().all("time").values)[:20]
    slopes = [pymannkendall.seasonal_sens_slope(logs.values[:, 0, j], 12).slope for j in range(10)]
    p = [pymannkendall.correlated_seasonal_test(logs.values[:, i, j], 12).p for i, j in whole]
    climatology = logs.groupby("time.month").mean()
    anomalies = 100 * np.expm1(logs.groupby("time.month") - climatology)
    tested = made[f"{name}_p"].values.ravel()
    return {
        "slope": float(abs(100 * np.expm1(10 * np.array(slopes)) - made[f"{name}_trend"].values[0, :10]).max()),
        "p": [len(p), float(abs(np.array(p) - made[f"{name}_p"].values[tuple(whole.T)]).max())],
        "climatology": float(abs(np.exp(climatology) / made[f"{name}_climatology"] - 1).max()),
        "anomaly": float(abs(anomalies - made[f"{name}_anomaly"]).max()),
        "discoveries": int((false_discovery_control(tested[np.isfinite(tested)]) <= 0.05).sum()),
    }


def points():
    rows = pd.read_csv(request["table"])
    time = pd.to_datetime(rows.time).dt.tz_localize(None).values
    lon = np.where(rows.lon < ds.lon.values[0] - 1, rows.lon + 360, rows.lon)
    at = {"lat": xr.DataArray(rows.lat, dims="row"), "lon": xr.DataArray(lon, dims="row")}
    step = xr.DataArray(np.searchsorted(ds.time_bnds.values[:, 0], time, "right") - 1, dims="row")
    found = ds[[name, "flags"]].load().sel(at, method="nearest").isel(time=step)
    expected, flags = found[name].where(found.flags == 0).values, found.flags.values
    same = np.isclose(rows[name], expected, rtol=1e-6, atol=0, equal_nan=True) & (rows["flags"] == flags)
    return {"differing": int((~same).sum()), "values": int(np.isfinite(expected).sum()), "doubtful": int((found[name].notnull() & (flags > 0)).sum())}


def regions():
    rows = pd.read_csv(request["table"])
    lon, lat = np.meshgrid(ds.lon, ds.lat)
    good = ds[name].where(ds.flags == 0).values.astype(float)
    results = {}
    for region, geometry in request["geometries"].items():
        shape = shapely.geometry.shape(geometry)
        inside = shapely.contains_xy(shape, lon, lat) | shapely.contains_xy(shape, lon - 360, lat)
        weights = np.cos(np.radians(lat)) * inside * np.isfinite(good)
        means = np.nansum(good * weights, axis=(1, 2)) / weights.sum(axis=(1, 2))
        own = rows[rows.region == region]
        results[region] = [int(inside.sum()), float(np.abs(own[name] / means - 1).max()), bool((own[f"{name}_cells"] == (weights > 0).sum(axis=(1, 2))).all())]
    return results


json.dump({check.__name__: check for check in (describe, exported, granules, tests, trends, points, regions)}[request["check"]](), sys.stdout)
