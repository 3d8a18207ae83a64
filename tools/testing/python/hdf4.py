"""Writes and reads HDF4 with its own library, through pyhdf.

`write` is a list of files, each with a path, attributes and datasets. `convert` is a list of pairs of
paths: a NetCDF file, and where to write it as HDF4. It prints the contents of the files in `read`.
"""

import ctypes
import hashlib
import json
import sys

import netCDF4
import numpy as np
import pyhdf.VS  # noqa: F401  It gives HDF its vstart.
from pyhdf import _hdfext
from pyhdf.HDF import HDF
from pyhdf.SD import SD, SDC

request = json.load(sys.stdin)
CHUNKED, COMPRESSED = 1, 3


class Chunking(ctypes.Structure):
    """The library's HDF_CHUNK_DEF, since pyhdf does not wrap SDsetchunk."""

    _fields_ = [("lengths", ctypes.c_int32 * 32), ("coder", ctypes.c_int32), ("model", ctypes.c_int32), ("level", ctypes.c_int32), ("rest", ctypes.c_int32 * 16)]


def type_of(values):
    return getattr(SDC, values.dtype.name.upper())


def set_attributes(owner, attributes):
    for name, value in attributes.items():
        if isinstance(value, str):
            owner.attr(name).set(SDC.CHAR8, value)
        else:
            owner.attr(name).set(type_of(np.asarray(value)), np.ravel(value).tolist())


def add(sd, name, values, dimensions=(), attributes={}, deflate=False, chunks=None, rows=None, unlimited=False):
    """Writes only its first `rows`, if that is given."""
    dataset = sd.create(name, type_of(values), (0, *values.shape[1:]) if unlimited else values.shape)
    for d, dimension in enumerate(dimensions):
        dataset.dim(d).setname(dimension)
    set_attributes(dataset, attributes)
    if chunks:
        chunking = Chunking(tuple(chunks), SDC.COMP_DEFLATE, 0, 4)
        assert ctypes.CDLL(_hdfext.__file__).SDsetchunk(dataset._id, chunking, COMPRESSED if deflate else CHUNKED) == 0
    elif deflate:
        dataset.setcompress(SDC.COMP_DEFLATE, 4)
    if unlimited:
        for row, own in enumerate(values):
            dataset.set(own[None], [row] + [0] * own.ndim, [1, *own.shape])
    elif rows != 0:
        dataset.set(values[:rows], [0] * values.ndim, values[:rows].shape)
    dataset.endaccess()


def write(path, attributes, datasets):
    sd = SD(path, SDC.WRITE | SDC.CREATE | SDC.TRUNC)
    set_attributes(sd, attributes)
    for d, dataset in enumerate(datasets):
        shape, kind, fill = dataset.pop("shape"), dataset.pop("type"), dataset.pop("fill", None)
        values = np.random.default_rng(d).uniform(-1e4, 1e4, shape)
        values = values.astype(kind) if "float" in kind else (values * 1e5).astype(int).astype(kind)
        add(sd, values=values, attributes={} if fill is None else {"_FillValue": np.array(fill, kind)}, **dataset)
    sd.end()


def convert(source, path):
    """As LAADS and GES DISC lay their grids out: HDF-EOS2's names for dimensions, and its inventory."""
    with netCDF4.Dataset(source) as nc:
        nc.set_auto_maskandscale(False)
        sd = SD(path, SDC.WRITE | SDC.CREATE | SDC.TRUNC)
        attributes = dict(nc.__dict__)
        listed = {name.upper(): attributes.pop(name) for name in ("ShortName", "RangeBeginningDate", "RangeEndingDate") if name in attributes}
        objects = "".join(f'OBJECT = {name}\n  NUM_VAL = 1\n  VALUE = "{value}"\nEND_OBJECT = {name}\n' for name, value in listed.items())
        set_attributes(sd, {"CoreMetadata.0": f"GROUP = INVENTORYMETADATA\n{objects}END_GROUP = INVENTORYMETADATA\n\0\0", **attributes})
        for name, variable in nc.variables.items():
            dimensions = [own if ":" in own else f"{own}:mod08" for own in variable.dimensions]
            chunks = (64, 100) if variable.ndim == 2 and "YDim" in nc.variables else None
            add(sd, name, variable[:], dimensions, variable.__dict__, variable.ndim == 2, chunks)
        sd.end()


def digest(values):
    return hashlib.sha256(np.ascontiguousarray(values, "<f8").tobytes()).hexdigest()


def attributes_of(owner):
    return {name: value.replace("\0", "") if isinstance(value, str) else np.ravel(value).tolist() for name, value in owner.attributes().items()}


def read(path):
    sd, file, datasets, tables = SD(path), HDF(path), {}, {}
    for name, (dimensions, shape, *_) in sd.datasets().items():
        dataset = sd.select(name)
        values = dataset.get()
        values = values.view("u1") if values.dtype.kind == "S" else values
        datasets[name] = {"shape": np.ravel(shape).tolist(), "dimensions": dimensions, "digest": digest(values), "attributes": attributes_of(dataset)}
    vs = file.vstart()
    for name, kind, ref, rows, *_ in vs.vdatainfo():
        if kind.startswith("Data") or kind in ("Index", "Geometry"):
            table = vs.attach(ref)
            columns = zip(*table.read(rows))
            tables[name] = {field: digest(next(columns)) for field in table.inquire()[2]}
    return {"attributes": attributes_of(sd), "datasets": datasets, "tables": tables}


for file in request.get("write", []):
    write(**file)
for pair in request.get("convert", []):
    convert(*pair)
print(json.dumps([read(path) for path in request.get("read", [])]))
