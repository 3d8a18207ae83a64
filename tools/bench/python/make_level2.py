"""Writes a SIMULATED day of full-size MODIS-Aqua Level-2 granules, through the netCDF library as OBPG does.

Usage: make_level2.py PACE_FOLDER OUT_FOLDER GRANULES

The orbit is a circle round a sphere. The water and the gaps are those of a real PACE day of
chlorophyll, with small clouds added. Fewer than 144 granules are spread evenly over the day.
"""

import datetime as dt
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import netCDF4
import numpy as np

PACE, OUT, GRANULES = Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])

DAY = dt.datetime(2024, 6, 2)
SCANS, DETECTORS, PIXELS, GRANULE_S, GRANULES_A_DAY = 203, 10, 1354, 300, 144
LINES, CHUNK_LINES = SCANS * DETECTORS, 256
EARTH_KM, HEIGHT_KM, ORBIT_S, INCLINATION, CROSSING_HOUR = 6371, 705, 5933, np.radians(98.2), 13.6

FILL, SCALE, OFFSET = -32767, 2e-6, 0.05
# For each band in nm, in 1/sr: Rrs at 0.03 and at 3 mg/m3 of chlorophyll, and the noise of real granules.
BANDS = {
    412: (0.0150, 0.0020, 1.4e-4),
    443: (0.0110, 0.0022, 1.2e-4),
    488: (0.0068, 0.0028, 1.1e-4),
    531: (0.0019, 0.0032, 7e-5),
    547: (0.0014, 0.0031, 7e-5),
    667: (0.0001, 0.0004, 2e-5),
}
FLAGS = (
    "ATMFAIL LAND PRODWARN HIGLINT HILT HISATZEN COASTZ SPARE STRAYLIGHT CLDICE COCCOLITH TURBIDW "
    "HISOLZEN SPARE LOWLW CHLFAIL NAVWARN ABSAER SPARE MAXAERITER MODGLINT CHLWARN ATMWARN SPARE "
    "SEAICE NAVFAIL FILTER SPARE BOWTIEDEL HIPOL PRODFAIL SPARE"
).split()


def bit(name):
    return np.int32(1 << FLAGS.index(name))


@cache
def scan_pattern():
    """Where a scan's pixels lie, as unit vectors (up, ahead, across), and their view zenith angles.

    A pixel is 1 km wide at nadir. Towards the edges pixels grow, and scans overlap.
    """
    ahead, across = np.meshgrid(
        *((np.arange(n) - (n - 1) / 2) / HEIGHT_KM for n in (DETECTORS, PIXELS)), indexing="ij"
    )
    look = np.stack(
        [-np.cos(ahead) * np.cos(across), np.sin(ahead), np.cos(ahead) * np.sin(across)]
    )
    radius = 1 + HEIGHT_KM / EARTH_KM
    cos_zenith = np.sqrt(1 - radius**2 * (1 - look[0] ** 2))
    ground = look * (-radius * look[0] - cos_zenith)
    ground[0] += radius
    return ground, np.degrees(np.arccos(cos_zenith))


def positions(start_s):
    (up, ahead, across), _ = scan_pattern()
    seconds = (start_s + np.arange(SCANS) * GRANULE_S / SCANS)[:, None, None]
    angle = 2 * np.pi * seconds / ORBIT_S
    x, y = up * np.cos(angle) - ahead * np.sin(angle), up * np.sin(angle) + ahead * np.cos(angle)
    lat = np.degrees(np.arcsin(y * np.sin(INCLINATION) + across * np.cos(INCLINATION)))
    lon = np.degrees(np.arctan2(y * np.cos(INCLINATION) - across * np.sin(INCLINATION), x))
    lon += 15 * (CROSSING_HOUR - seconds / 3600)
    lon -= 360 * np.rint(lon / 360)
    return (degrees.reshape(LINES, PIXELS).astype("f4") for degrees in (lat, lon))


@cache
def chlorophyll():
    with netCDF4.Dataset(next(PACE.glob(f"*.{DAY:%Y%m%d}.*.nc"))) as real:
        return real["chlor_a"][:].filled(np.nan)


@cache
def small_clouds():
    """A field of unit variance that changes over a few pixels."""
    white = np.fft.rfft2(np.random.default_rng(0).standard_normal((LINES, PIXELS)))
    waves = np.hypot(np.fft.fftfreq(LINES)[:, None], np.fft.rfftfreq(PIXELS))
    field = np.fft.irfft2(white * np.exp(-((waves / 0.05) ** 2)), (LINES, PIXELS))
    return (field / field.std()).astype("f4")


def observe(lat, lon, random):
    """The flags, and each band as it is stored. Pixels near a cloud or the swath's edge have values, but are flagged."""
    rows, columns = chlorophyll().shape
    chl = chlorophyll()[
        np.minimum(((90 - lat) * (rows / 180)).astype("i4"), rows - 1),
        np.minimum(((lon + 180) * (columns / 360)).astype("i4"), columns - 1),
    ]
    cloud = np.roll(small_clouds(), random.integers(LINES), axis=0)
    hidden = np.isnan(chl) | (cloud > 1.5)
    flags = hidden * (bit("CLDICE") | bit("PRODFAIL")) | (~hidden & (cloud > 1)) * bit("STRAYLIGHT")
    flags |= np.tile(scan_pattern()[1] > 60, (SCANS, 1)) * bit("HISATZEN")
    seen = np.flatnonzero(~hidden)
    greenness = np.clip(np.log(chl.ravel()[seen] / 0.03) / np.log(100), 0, 1)
    bands = {}
    for nm, (blue, green, noise) in BANDS.items():
        Rrs = blue * (green / blue) ** greenness + noise * random.standard_normal(len(seen), "f4")
        # A few pixels fall below the valid range in one band, with no flag to say so.
        Rrs[random.integers(len(seen), size=len(seen) // 10_000)] = -0.012
        bands[nm] = np.full(lat.shape, FILL, "i2")
        bands[nm].ravel()[seen] = np.rint((Rrs - OFFSET) / SCALE)
    return flags, bands


def add(out, path, values, fill=None, **attributes):
    dimensions, chunks = ("number_of_lines", "pixels_per_line"), (CHUNK_LINES, PIXELS)
    variable = out.createVariable(
        path,
        values.dtype,
        dimensions[: values.ndim],
        fill_value=fill,
        chunksizes=chunks if values.ndim == 2 else None,
        zlib=True,
        complevel=4,
        shuffle=True,
    )
    variable.setncatts(attributes)
    variable.set_auto_maskandscale(False)
    variable[:] = values


def write_granule(start_s):
    lat, lon = positions(start_s)
    flags, bands = observe(lat, lon, np.random.default_rng(start_s))
    start, end = (DAY + dt.timedelta(seconds=s) for s in (start_s, start_s + GRANULE_S - 1))
    path = OUT / f"AQUA_MODIS.{start:%Y%m%dT%H%M%S}.L2.OC.nc"
    with netCDF4.Dataset(path, "w") as out:
        out.setncatts(
            {
                "title": "SIMULATED MODISA Level-2 Data",
                "simulated": "true",
                "product_name": path.name,
                "instrument": "MODIS",
                "platform": "Aqua",
                "processing_level": "L2",
                "processing_version": "SIMULATED",
                "time_coverage_start": f"{start.isoformat()}.000Z",
                "time_coverage_end": f"{end.isoformat()}.000Z",
            }
        )
        out.createDimension("number_of_lines", LINES)
        out.createDimension("pixels_per_line", PIXELS)
        msec = 1000 * (start_s + np.arange(LINES) // DETECTORS * GRANULE_S / SCANS)
        for name, value in {"year": DAY.year, "day": DAY.timetuple().tm_yday, "msec": msec}.items():
            add(out, f"scan_line_attributes/{name}", np.full(LINES, value).astype("i4"), FILL)
        for name, degrees, limit in (("longitude", lon, 180), ("latitude", lat, 90)):
            for place, pixel in {"s": 0, "c": PIXELS // 2, "e": -1}.items():
                add(out, f"scan_line_attributes/{place}{name[:3]}", degrees[:, pixel], -999)
            add(
                out,
                f"navigation_data/{name}",
                degrees,
                -999,
                valid_min=np.float32(-limit),
                valid_max=np.float32(limit),
            )
        packing = {
            "scale_factor": np.float32(SCALE),
            "add_offset": np.float32(OFFSET),
            "units": "sr^-1",
        }
        limits = {"valid_min": np.int16(-30000), "valid_max": np.int16(25000)}
        for nm, stored in bands.items():
            add(out, f"geophysical_data/Rrs_{nm}", stored, FILL, **packing, **limits)
        masks = (1 << np.arange(32)).astype("i4")
        add(
            out, "geophysical_data/l2_flags", flags, flag_masks=masks, flag_meanings=" ".join(FLAGS)
        )
    return np.mean(flags == 0)


def daytime_starts():
    """The satellite goes north by day."""
    starts = np.arange(0, 86400, GRANULE_S)
    northward = np.cos(2 * np.pi * (starts + GRANULE_S / 2) / ORBIT_S)
    day = np.sort(starts[np.argsort(-northward)[:GRANULES_A_DAY]])
    return day[np.arange(GRANULES) * GRANULES_A_DAY // GRANULES].tolist()


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        shares = list(pool.map(write_granule, daytime_starts()))
    print(f"{np.mean(shares):.1%} of the pixels are clear")
