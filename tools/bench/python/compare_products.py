"""Compares every map of a peer's products with ours, and prints the counts as JSON.

Usage: compare_products.py PEER_FOLDER PRODUCT=OUR_STORE...

Two values agree if they are at most one step of the stored precision apart, and integers if equal.
A mean that lies between two steps may round either way, and then the two sides retrieve from
different spectra. Such cells are counted, and only their composite is compared.
"""

import json
import re
import sys
from collections import Counter
from functools import cache
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import zarr

from science.storage import DROPPED_BITS, REFLECTANCE_STEP, is_reflectance, tiles_of

PEER, OURS = Path(sys.argv[1]), dict(pair.split("=", 1) for pair in sys.argv[2:])
MEAN = re.compile(r"reflectance/Rrs_\d+")


def maps_in(stores):
    return {
        f"{product}/{name}": array
        for product, store in stores.items()
        for name, array in zarr.open_group(store, mode="r").arrays()
        if array.ndim == 3
    }


@cache
def pairs():
    ours, theirs = maps_in(OURS), maps_in({product: PEER / product for product in OURS})
    layouts = [
        {(key, a.shape, a.chunks, a.dtype) for key, a in own.items()} for own in (ours, theirs)
    ]
    if layouts[0] != layouts[1]:
        raise ValueError(f"The arrays are not the same: {layouts[0] ^ layouts[1]}")
    return {key: (ours[key], theirs[key]) for key in ours}


def steps_apart(key, ours, theirs):
    """The cells that are not the same, and by how many steps. It is infinite for one that is empty."""
    if ours.dtype != np.float32:
        cells = np.flatnonzero(ours != theirs)
        return cells, np.full(len(cells), np.inf)
    cells = np.flatnonzero((ours != theirs) & ~(np.isnan(ours) & np.isnan(theirs)))
    ours, theirs = ours[cells], theirs[cells]
    step = np.spacing(np.maximum(abs(ours), abs(theirs))) * 2**DROPPED_BITS
    steps = abs(ours - theirs) / (REFLECTANCE_STEP if is_reflectance(key.split("/")[1]) else step)
    return cells, np.nan_to_num(steps, nan=np.inf, posinf=np.inf)


def compare_tile(tile):
    _, rows, columns = tile
    found = {
        key: steps_apart(key, *(array[0, rows, columns].ravel() for array in pair))
        for key, pair in pairs().items()
    }
    means = filter(MEAN.fullmatch, found)
    rounded_apart = np.unique(np.concatenate([found[key][0] for key in means]))
    composite, retrieved, by_variable = [], [], Counter()
    for key, (cells, steps) in found.items():
        is_retrieved = not key.startswith("reflectance/") or key.endswith("chlor_a")
        differing = np.setdiff1d(cells[steps > 1], rounded_apart if is_retrieved else [])
        (retrieved if is_retrieved else composite).append(differing)
        by_variable[key] = len(differing)
    totals = Counter(
        cells=int(np.count_nonzero(pairs()["reflectance/nobs"][0][0, rows, columns])),
        roundedApart=len(rounded_apart),
        composite=len(np.unique(np.concatenate(composite))),
        retrieved=len(np.unique(np.concatenate(retrieved))),
    )
    return totals, by_variable


if __name__ == "__main__":
    nobs = pairs()["reflectance/nobs"][0]
    totals, by_variable = Counter(), Counter()
    with Pool() as pool:
        for own, variables in pool.imap_unordered(
            compare_tile, tiles_of(nobs.shape[1:], nobs.chunks[1:])
        ):
            totals.update(own)
            by_variable.update(variables)
    print(json.dumps({**totals, "byVariable": by_variable}))
