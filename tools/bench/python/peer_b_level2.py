"""Peer B on MODIS-Aqua's Level 2: l2bin's rules in netCDF4 and NumPy, with a process for each core.

Usage: peer_b_level2.py GRANULES_FOLDER OUT_FOLDER

Flags are read first, and then only the chunks with a clear pixel. The granules' sums stay in
memory, and are then added up and mapped by rows of chunks. It prints the seconds of the binning.
"""

import sys
import time
from multiprocessing import get_context
from pathlib import Path

from tuned import CORES  # Before NumPy.

import netCDF4
import numpy as np

from science.flags import screen
from science.optics import chlorophyll
from science.storage import round_in_place, write_chunks, write_metadata

SOURCE, OUT = map(Path, sys.argv[1:])
BANDS = [f"Rrs_{nm}" for nm in (412, 443, 488, 531, 547, 667)]
STANDARD_MASK = 0x0669D73B
ROWS, COLUMNS, CHUNKS = 4320, 8640, (512, 1024)

IN_ROW = np.floor(
    COLUMNS * np.cos(np.radians((np.arange(ROWS) + 0.5) * 180 / ROWS - 90)) + 0.5
).astype(int)
FIRST_BIN = np.append(0, np.cumsum(IN_ROW))


def bins_at(lat, lon):
    row = np.minimum(((lat + 90) * ROWS / 180).astype(int), ROWS - 1)
    count = IN_ROW[row]
    return FIRST_BIN[row] + np.minimum(((lon + 180) * count / 360).astype(int), count - 1)


def compact(bins):
    """The distinct bins in order, and each one's place among them. It is faster than np.unique."""
    least = bins.min()
    bins = bins - least
    seen = np.zeros(bins.max() + 1, bool)
    seen[bins] = True
    numbers = np.flatnonzero(seen)
    places = np.empty(len(seen), np.int32)
    places[numbers] = np.arange(len(numbers))
    return numbers + least, places[bins].astype(int)


def clear_values(flags, variables):
    """Each variable's stored values at the pixels that pass the flags."""
    parts, (step, _) = [], flags.chunking()
    for top in range(0, len(flags), step):
        clear = np.flatnonzero(flags[top : top + step] & STANDARD_MASK == 0)
        if len(clear):
            first, last = clear[[0, -1]] // flags.shape[1]
            clear -= first * flags.shape[1]
            parts.append(
                [variable[top + first : top + last + 1].take(clear) for variable in variables]
            )
    return [np.concatenate(own) for own in zip(*parts)]


def bin_granule(path):
    """Its bins, and for each: nobs, the weight, each band's sum, and each band's sum of squares."""
    with netCDF4.Dataset(path) as nc:
        nc.set_auto_maskandscale(False)
        flags, *bands = (nc["geophysical_data"][name] for name in ("l2_flags", *BANDS))
        variables = [nc["navigation_data/latitude"], nc["navigation_data/longitude"], *bands]
        for variable in (flags, *variables):
            variable.set_var_chunk_cache(0)
        values = clear_values(flags, variables)
        limits = [(variable.valid_min, variable.valid_max) for variable in variables]
        packings = [(float(band.scale_factor), float(band.add_offset)) for band in bands]
    within = [(own >= low) & (own <= high) for own, (low, high) in zip(values, limits)]
    valid = np.flatnonzero(np.all(within, 0)) if values else []
    if len(valid) == 0:
        return None
    lat, lon, *stored = (own.take(valid).astype(float) for own in values)
    numbers, slots = compact(bins_at(lat, lon))
    sums = np.empty((2 + 2 * len(BANDS), len(numbers)))
    sums[0] = np.bincount(slots)
    sums[1] = np.sqrt(sums[0])
    for band, (Rrs, (scale, offset)) in enumerate(zip(stored, packings)):
        Rrs *= scale
        Rrs += offset
        sums[2 + band] = np.bincount(slots, Rrs)
        sums[2 + len(BANDS) + band] = np.bincount(slots, np.square(Rrs, out=Rrs))
    sums[2:] /= sums[1]
    return numbers, sums


def variables_of(slots, sums):
    nscenes = np.bincount(slots)
    nobs, weight, *totals = (np.bincount(slots, own) for own in sums)
    variables = {"nobs": nobs.astype(np.int32), "nscenes": nscenes.astype(np.int32)}
    with np.errstate(all="ignore"):
        unbiased = np.where(nobs > 1, weight**2 / (weight**2 - nscenes), np.nan)
        for name, total, squares in zip(BANDS, totals, totals[len(BANDS) :]):
            mean = total / weight
            variables[name] = round_in_place(name, mean.astype(np.float32))
            sd = np.sqrt(np.maximum(squares / weight - mean**2, 0) * unbiased)
            variables[f"{name}_sd"] = round_in_place(name, sd.astype(np.float32))
        Rrs = np.stack([variables[name] for name in BANDS])
        variables["chlor_a"] = round_in_place(
            "chlor_a", chlorophyll(Rrs, screen(Rrs), "modis-aqua")
        )
    return variables


def map_row(top):
    """Each cell of a row of chunks takes the bin that holds its centre. Bins count from the south."""
    rows = ROWS - 1 - np.arange(top, min(top + CHUNKS[0], ROWS))
    least, end = FIRST_BIN[[rows[-1], rows[0] + 1]]
    parts = [slice(*np.searchsorted(numbers, (least, end))) for numbers, _ in granules]
    if all(part.start == part.stop for part in parts):
        return
    numbers, slots = compact(np.concatenate([own[part] for (own, _), part in zip(granules, parts)]))
    variables = variables_of(
        slots, np.concatenate([own[:, part] for (_, own), part in zip(granules, parts)], 1)
    )
    slot_of_bin = np.full(end - least, -1, np.int32)
    slot_of_bin[numbers - least] = np.arange(len(numbers))
    first, count = (
        own[:, None].astype(np.int32) for own in (FIRST_BIN[rows] - least, IN_ROW[rows])
    )
    for left in range(0, COLUMNS, CHUNKS[1]):
        centres = 2 * np.arange(left, min(left + CHUNKS[1], COLUMNS), dtype=np.int32) + 1
        slots = slot_of_bin.take(first + centres * count // (2 * COLUMNS)).ravel()
        cells = np.flatnonzero(slots >= 0)
        if len(cells):
            row, column = np.divmod(cells, len(centres))
            slots = slots[cells].astype(int)
            mapped = {
                ("reflectance", name): values.take(slots) for name, values in variables.items()
            }
            write_chunks(
                OUT, CHUNKS, (top // CHUNKS[0], left // CHUNKS[1]), row * CHUNKS[1] + column, mapped
            )


if __name__ == "__main__":
    start = time.perf_counter()
    with get_context("fork").Pool(CORES) as pool:
        granules = list(filter(None, pool.imap(bin_granule, sorted(SOURCE.glob("*.nc")))))
    print(time.perf_counter() - start)
    # These processes inherit the granules' sums.
    with get_context("fork").Pool(CORES) as pool:
        pool.map(map_row, range(0, ROWS, CHUNKS[0]), 1)
    lat, lon = ((np.arange(count) + 0.5 - count / 2) * 180 / ROWS for count in (ROWS, COLUMNS))
    write_metadata(OUT / "reflectance", CHUNKS, -lat, lon)
