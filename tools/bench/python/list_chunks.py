"""Prints as JSON where each input file keeps the chunks that the job's map touches, for the floor.

Usage: list_chunks.py JOB.json
"""

import json
import sys
from pathlib import Path

import h5py

JOB = json.loads(Path(sys.argv[1]).read_text())


def chunks_of(path, name):
    grid, chunks = JOB["grid"], []
    with h5py.File(path) as file:
        file[name].id.chunk_iter(chunks.append)
        height, width = file[name].chunks
    touched = [
        (chunk.byte_offset, chunk.size)
        for chunk in chunks
        if -height < chunk.chunk_offset[0] - grid["top"] < grid["height"]
        and -width < chunk.chunk_offset[1] - grid["left"] < grid["width"]
    ]
    return {"path": path, "inflatedBytes": 2 * height * width, "chunks": touched}


print(json.dumps([chunks_of(*file) for day in JOB["files"] for file in zip(day, JOB["bands"])]))
