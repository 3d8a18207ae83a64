"""Arrow and Parquet files as pandas and pyarrow write and read them."""

import json
import sys

import pandas as pd
import pyarrow as pa
import pyarrow.feather as feather
import pyarrow.parquet as pq

request = json.load(sys.stdin)
if "csv" in request:
    frame = pd.read_csv(request["csv"], parse_dates=["time"], dtype={"station": "category"})
    for compression in ["lz4", "zstd", "uncompressed"]:
        frame.to_feather(f"{request['stem']}-{compression}", compression=compression, chunksize=2)
    table = pa.Table.from_pandas(frame)
    with pa.ipc.new_stream(f"{request['stem']}-stream", table.schema) as stream:
        stream.write_table(table)
    json.dump([f"{request['stem']}-{kind}" for kind in ["lz4", "zstd", "uncompressed", "stream"]], sys.stdout)
else:
    table = (pq if request["path"].endswith(".parquet") else feather).read_table(request["path"])
    table.validate(full=True)
    found = {
        "types": {field.name: str(field.type) for field in table.schema},
        "units": {field.name: field.metadata[b"units"].decode() for field in table.schema if field.metadata},
        "version": table.schema.metadata[b"nearblue_format_version"].decode(),
        "rows": table.to_pylist(),
    }
    json.dump(found, sys.stdout, default=lambda time: time.isoformat())
