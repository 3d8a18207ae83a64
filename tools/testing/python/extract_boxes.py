"""Matchups by brute force, written from NASA's description and sharing nothing with the product.

It scatters stations over a granule, most of them beside valid pixels, and gives the box of each.
"""

import json
import sys
from datetime import datetime, timedelta, timezone

import netCDF4
import numpy as np

MASK, NOT_SEA = 0x0601533B, (1 << 1) | (1 << 25)
request = json.load(sys.stdin)


def unit(lat, lon):
    lat, lon = np.radians(np.asarray(lat, "f8")), np.radians(np.asarray(lon, "f8"))
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], -1)


def physical(variable):
    variable.set_auto_scale(False)
    scale, offset = (float(getattr(variable, name, default)) for name, default in [("scale_factor", 1), ("add_offset", 0)])
    return variable[:].astype("f8").filled(np.nan) * scale + offset


def filtered(values):
    return values[np.abs(values - np.median(values)) <= 1.5 * values.std(ddof=1)] if values.size > 1 else values


def spread(values):
    return float(values.std(ddof=1)) if values.size > 1 else 0.0


file = netCDF4.Dataset(request["path"])
lat, lon = (file["navigation_data"][name][:].filled(np.nan) for name in ["latitude", "longitude"])
data = file["geophysical_data"]
flags = np.asarray(data["l2_flags"][:])
fields = {name: physical(data[name]) for name in data.variables if name.startswith(("Rrs_", "aot_", "chlor_a"))}
scans = file["scan_line_attributes"]
points = unit(lat, lon).reshape(-1, 3)


def time_of(line):
    start = datetime(int(scans["year"][line]), 1, 1, tzinfo=timezone.utc)
    return start + timedelta(days=int(scans["day"][line]) - 1, milliseconds=int(scans["msec"][line]))


def box_at(station, side, median):
    line, pixel = np.unravel_index(np.nanargmax(points @ unit(station["lat"], station["lon"])), lat.shape)
    window = tuple(slice(max(0, at - side // 2), at + side // 2 + 1) for at in (line, pixel))
    valid, sea = flags[window] & MASK == 0, flags[window] & NOT_SEA == 0
    box = {"line": int(line), "pixel": int(pixel), "pixels": int(sea.sum()), "time": time_of(line).timestamp()}
    if valid.sum() < max(5, sea.sum() / 2):
        return box | {"status": "too_few_valid"}
    values = {name: field[window][valid] for name, field in fields.items()}
    values = {name: v[np.isfinite(v)] for name, v in values.items() if np.isfinite(v).any()}
    kept = {name: filtered(v) for name, v in values.items()}
    uniform = [name for name in kept if name.startswith("aot_") or (name[0] == "R" and 405 <= int(name[4:]) <= 570)]
    cv = float(np.median([spread(kept[name]) / abs(kept[name].mean()) for name in uniform]))
    if not median and cv > 0.15:
        return box | {"status": "high_cv", "cv": cv}
    found = {name: [float(np.median(v)), spread(v)] for name, v in values.items()} if median else {name: [float(v.mean()), spread(v)] for name, v in kept.items()}
    return box | {"status": "matched", "cv": cv, "values": found}


random = np.random.default_rng(1)
inner = np.zeros(lat.shape, bool)
inner[1:-1, 1:-1] = True
clear, anywhere = np.flatnonzero((flags & MASK == 0) & inner), np.flatnonzero(np.isfinite(lat) & inner)
chosen = np.concatenate([random.choice(clear, request["count"] * 4 // 5), random.choice(anywhere, request["count"] // 5)])
stations = [
    {
        "lat": round(float(lat.flat[i]) + random.uniform(-0.004, 0.004), 5),
        "lon": round(float(lon.flat[i]) + random.uniform(-0.004, 0.004), 5),
        "time": (time_of(i // lat.shape[1]) + timedelta(minutes=int(random.integers(-40, 40)))).isoformat(timespec="seconds"),
    }
    for i in chosen
]
json.dump([s | {"bailey-werdell": box_at(s, 5, False), "wang": box_at(s, 3, True)} for s in stations], sys.stdout)
