"""Writes one made-up orbit with netCDF4, in the documented layout, and says what a reader should find.

The request has folder, sensor, lines and pixels. It may add start and step (latitude and longitude),
without (a variable's path), rename (two dimension names), real, companions, and expect.
"""

import json
import sys
from pathlib import Path

import numpy as np
from netCDF4 import Dataset

request = json.load(sys.stdin)
sensor, lines, pixels = request["sensor"], request["lines"], request["pixels"]
(lat0, lon0), (dlat, dlon) = request.get("start", [-10, 179.8]), request.get("step", [0.05, 0.1])
FILL = np.float32(9.96921e36)
line, pixel = np.mgrid[:lines, :pixels]
wrap = lambda lon: (lon + 180) % 360 - 180
lat, lon = lat0 + dlat * line, wrap(lon0 + dlon * pixel)
sza, vza = 30 + line % 7, 2.0 * (pixel % 20)
SECONDS = 5400 + 0.84 * np.arange(lines)
STAMP = "20201015T013000_20201015T031130_15571_03_020100_20201015T050000"
OMI = "OMI-Aura_L{}-{}_2020m1015t0130-o86412_v0401-2021m0101t000000.{}"
paths = []


def create(name):
    paths.append(str(Path(request["folder"]) / name))
    file = Dataset(paths[-1], "w")
    file.time_reference = "2020-10-15T00:00:00Z"
    if not request.get("real"):
        file.simulated = "true"
    return file


def named(dimension):
    old, new = request.get("rename", ["", ""])
    return new if dimension == old else dimension


def declare(group, **lengths):
    for name, length in lengths.items():
        group.createDimension(named(name), length)
    return group


def put(group, path, dimensions, values=None, kind="f4", fill=None, chunks=None, **attributes):
    if path == request.get("without"):
        path += "_other"
    names = [named(name) for name in dimensions.split()]
    packing = dict(zlib=True, complevel=1, chunksizes=chunks) if chunks else {}
    variable = group.createVariable(path, kind, names, fill_value=fill, **packing)
    variable.setncatts(attributes)
    if values is not None:
        variable[:] = values
    return variable


def ratio_of(nm, row):
    """Sun-normalised radiance of one scan line, by pixel and channel. Its ripple is as fine as the triangle."""
    level = np.cos(np.radians(sza[row]))[:, None] / np.pi * (1 + 0.002 * (pixel[row] % 9))[:, None]
    return level * 0.33 * (nm / 320) ** -2.3 * (1 + 0.01 * np.sin(nm / 1.3 + row))


def smoothed(nm, values, centres):
    weights = np.clip(1 - abs(nm - centres[:, None]) / 2.5, 0, None) * np.gradient(nm)
    weights[:, np.isnan(values)] = 0
    cover = weights.sum(axis=1)
    return np.where(cover >= 1.5, weights @ np.nan_to_num(values) / np.maximum(cover, 1e-9), np.nan)


def knmi():
    omi = sensor == "omi"
    bands = (
        [(2, "OML1BRUG", 307, 383, 557, (320, 355)), (3, "OML1BRVG", 349, 504, 751, (355, 500))]
        if omi
        else [(3, "L1B_RA_BD3", 303, 400, 497, (320, 397.5)), (4, "L1B_RA_BD4", 400, 499, 497, (405, 497.5))]
    )
    name = lambda product: OMI.format(1, product, "nc") if omi else f"S5P_OFFL_{product}_{STAMP}.nc"
    files = [create(name(band[1])) for band in bands]
    sun, spectra = create(name("OML1BIRR" if omi else "L1B_IR_UVN")), []
    for file, (number, _, first, last, channels, (low, high)) in zip(files, bands):
        step, middle = (last - first) / channels, channels // 2
        terms = np.float32([[first + step * middle + 0.3 * np.sin(p), step, 2e-6] for p in range(pixels)])
        evaluate = lambda c: np.polynomial.polynomial.polyval(np.arange(channels) - middle, c.astype("f8").T)
        sun_terms = terms + np.float32([0.03, 0, 0])
        sun_nm = evaluate(sun_terms) if omi else evaluate(sun_terms).astype("f4").astype("f8")
        irradiance = np.float32(4e-6 * (1 + 0.3 * np.sin(sun_nm * 2)))
        own = sun.createGroup(f"BAND{number}_IRRADIANCE/STANDARD_MODE")
        if omi:  # As a mean irradiance is laid out.
            declare(own, time=1, pixel=pixels, spectral=channels, n_wavelength_poly=3)
            put(own, "OBSERVATIONS/irradiance", "time pixel spectral", irradiance[None])
            put(own, "INSTRUMENT/wavelength_coefficient", "time pixel n_wavelength_poly", sun_terms[None])
            put(own, "INSTRUMENT/wavelength_reference_column", "time", [middle], "i2")
        else:
            declare(own, time=1, scanline=1, pixel=pixels, spectral_channel=channels)
            cube = "time scanline pixel spectral_channel"
            put(own, "OBSERVATIONS/irradiance", cube, irradiance[None, None], units="mol.m-2.nm-1.s-1")
            put(own, "INSTRUMENT/calibrated_wavelength", "time pixel spectral_channel", sun_nm[None])

        group = file.createGroup(f"BAND{number}_RADIANCE/STANDARD_MODE")
        declare(group, time=1, scanline=lines, ground_pixel=pixels, spectral_channel=channels, ncorner=4)
        each = "time scanline ground_pixel"
        cube, chunks = f"{each} spectral_channel", (1, 1, pixels, channels)
        radiance = put(group, "OBSERVATIONS/radiance", cube, None, "f4", FILL, chunks, units="mol.m-2.nm-1.sr-1.s-1")
        quality = put(group, "OBSERVATIONS/spectral_channel_quality", cube, None, "u1", None, chunks)
        # OMI's wavelengths also drift along the orbit.
        by_line = terms + np.float32([1e-3 * omi, 0, 0]) * np.float32(np.arange(lines) % 50)[:, None, None]
        found = []
        for row in range(lines):
            if omi or row == 0:
                nm = evaluate(by_line[row]) if omi else evaluate(terms).astype("f4").astype("f8")
                on_own = np.array([np.interp(a, b, c, np.nan, np.nan) for a, b, c in zip(nm, sun_nm, irradiance)])
            values = np.float32(ratio_of(nm, row) * np.nan_to_num(on_own, nan=4e-6))
            flags = np.zeros(values.shape, "u1")
            if row == 1:
                values[1, middle], flags[1, middle] = 1, 16
                values[2, middle] = FILL
                flags[3, middle - 40 : middle + 40] = 2
            radiance[0, row], quality[0, row] = values, flags
            if request.get("expect"):
                ratios = np.where((flags > 0) | (values == FILL), np.nan, values / on_own)
                found += [smoothed(a, b, np.arange(low, high + 1, 2.5)) for a, b in zip(nm, ratios)]
        spectra.append(found)

        flags = np.zeros((lines, pixels), "u1")
        flags[0, :3] = [2, 16, 64]
        meanings = "no_error solar_eclipse sun_glint_possible descending night geo_boundary_crossing geolocation_error"
        masks = np.uint8([0, 1, 2, 4, 8, 16, 64])
        put(group, "OBSERVATIONS/ground_pixel_quality", each, flags[None], "u1", flag_meanings=meanings, flag_masks=masks)
        put(group, "OBSERVATIONS/delta_time", "time scanline", np.round(1000 * SECONDS)[None], "i4")
        if omi:
            declare(group, n_wavelength_poly=3)
            put(group, "INSTRUMENT/wavelength_coefficient", f"{each} n_wavelength_poly", by_line[None])
            put(group, "INSTRUMENT/wavelength_reference_column", "time", [middle], "i2")
            put(group, "OBSERVATIONS/xtrack_quality", each, ((line == 2) & (pixel == 0))[None], "u2")
        else:
            put(group, "INSTRUMENT/nominal_wavelength", "time ground_pixel spectral_channel", nm[None])
            put(group, "OBSERVATIONS/time", "time", [340416000], "i4")
        angles = dict(solar_zenith=sza, viewing_zenith=vza, solar_azimuth=170 + 0 * lat, viewing_azimuth=-100 + 0 * lat)
        for key, values in (dict(latitude=lat, longitude=lon) | {f"{k}_angle": v for k, v in angles.items()}).items():
            put(group, f"GEODATA/{key}", each, values[None])
        halves = np.array([[-1, -1, 1, 1], [-1, 1, 1, -1]]) / 2
        put(group, "GEODATA/latitude_bounds", f"{each} ncorner", (lat[..., None] + dlat * halves[0])[None])
        put(group, "GEODATA/longitude_bounds", f"{each} ncorner", wrap(lon[..., None] + dlon * halves[1])[None])
    for file in [*files, sun]:
        file.close()
    return np.hstack(spectra)


def oci():
    with create("PACE_OCI.20201015T013000.L1B.V3.nc") as file:
        nm = np.float32(315 + 2.47 * np.arange(119)).astype("f8")
        declare(file, blue_bands=119, scans=lines, pixels=pixels)
        cube, chunks = "blue_bands scans pixels", (40, min(16, lines), pixels)
        rhot = put(file, "observation_data/rhot_blue", cube, None, "f4", -32767, chunks)
        quality = put(file, "observation_data/qual_blue", cube, None, "u1", None, chunks)
        found = []
        for first in range(0, lines, 16):
            rows = range(first, min(lines, first + 16))
            mu0 = np.cos(np.radians(sza[rows]))[..., None]
            values = np.float32([ratio_of(nm, row) for row in rows] * (np.pi / mu0))
            flags = np.zeros(values.shape, "u1")
            if first == 0:
                flags[1, 3, 20:24] = 1
            rhot[:, rows.start : rows.stop] = values.transpose(2, 0, 1)
            quality[:, rows.start : rows.stop] = flags.transpose(2, 0, 1)
            if request.get("expect"):
                ratios = np.where(flags > 0, np.nan, values * mu0 / np.pi).reshape(-1, len(nm))
                found += [smoothed(nm, one, np.arange(320, 501, 2.5)) for one in ratios]
        put(file, "sensor_band_parameters/blue_wavelength", "blue_bands", nm)
        each = lambda key, *more, **rest: put(file, f"geolocation_data/{key}", "scans pixels", *more, **rest)
        each("latitude", lat), each("longitude", lon)
        each("watermask", 1 + 0 * lat, "u1"), each("quality_flag", (line == 0) & (pixel == 2), "u1")
        angles = dict(solar_zenith=sza, sensor_zenith=vza, solar_azimuth=170 + 0 * lat, sensor_azimuth=-100 + 0 * lat)
        for key, values in angles.items():
            each(key, values, "i2", scale_factor=0.01)
        put(file, "scan_line_attributes/time", "scans", SECONDS, "f8", units="seconds since 2020-10-15 00:00:00")
        put(file, "scan_line_attributes/scan_quality_flags", "scans", np.arange(lines) == 3, "u1")
    return np.array(found)


def companions():
    """Cloud fraction is a tenth of the pixel's number, the aerosol index the line's, and line 4 is ice."""
    if sensor == "tropomi":
        with create(f"S5P_OFFL_L2__NO2____{STAMP}.nc") as file:
            group = declare(file.createGroup("PRODUCT"), time=1, scanline=request["companions"], ground_pixel=pixels)
            given = dict(cloud_fraction_crb=pixel / 5, cloud_albedo_crb=0.4 + 0 * lat, aerosol_index_354_388=line)
            for key, values in (given | dict(snow_ice_flag=np.where(line == 4, 30, 255))).items():
                kind = "u1" if key == "snow_ice_flag" else "f4"
                some = values[None, : request["companions"]]
                put(group, f"SUPPORT_DATA/INPUT_DATA/{key}", "time scanline ground_pixel", some, kind)
        return
    for product, swath, key, values in [
        ("OMCLDO2", "CloudFractionAndPressure", "CloudFraction", pixel / 10),
        ("OMAERUV", "Aerosol NearUV Swath", "UVAerosolIndex", line),
    ]:
        with create(OMI.format(2, product, "he5")) as file:
            group = declare(file.createGroup(f"HDFEOS/SWATHS/{swath}"), nTimes=lines, nXtrack=pixels)
            put(group, f"Data Fields/{key}", "nTimes nXtrack", values)
            flags = 7 + 256 * np.where(line == 4, 30, 104)
            put(group, "Geolocation Fields/GroundPixelQualityFlags", "nTimes nXtrack", flags, "u2")


spectra = oci() if sensor == "pace-oci" else knmi()
if request.get("companions"):
    companions()
rows = [[None if np.isnan(value) else value for value in row] for row in spectra] if request.get("expect") else []
json.dump({"paths": paths, "spectra": rows}, sys.stdout)
