"""One table of stations, in workbooks and Parquet files as openpyxl, pandas and pyarrow write them."""

import datetime as dt
import json
import sys
import zipfile

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from openpyxl.chart import LineChart, Reference
from openpyxl.comments import Comment
from openpyxl.utils.datetime import CALENDAR_MAC_1904

folder = json.load(sys.stdin)["folder"]
TIMES = [dt.datetime(2019, 7, 16, 14, 35), dt.datetime(2019, 7, 17, 2, 10)]
frame = pd.DataFrame(
    {
        "station": ["A1", "A2"],
        "time": TIMES,
        "lat": [41.325, 40.875],
        "lon": [-70.5675, -70.8825],
        "Rrs_412": [0.00572, 0.00671],
        "Rrs_443": [0.0052, 0.0061],
        "Rrs_555": [0.00156, 0.00183],
    }
)
HEADER, ROWS = list(frame.columns), frame.astype(object).values.tolist()
local = frame.assign(time=frame.time - pd.Timedelta(hours=4))
split = frame.assign(time=frame.time.dt.time, date=frame.time.dt.date)


def workbook(rows, **options):
    book = openpyxl.Workbook(**options)
    for row in rows:
        book.active.append(row)
    return book


def rewrite(source, target, old, new):
    """What openpyxl cannot write itself."""
    with zipfile.ZipFile(f"{folder}/{source}") as before, zipfile.ZipFile(f"{folder}/{target}", "w") as after:
        assert any(old in before.read(name) for name in before.namelist())
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))


frame.to_excel(f"{folder}/same-pandas.xlsx")
local.rename(columns={"time": "Time\n(EDT)"}).to_excel(f"{folder}/same-zone.xlsx", index=False)
workbook([HEADER, *ROWS], iso_dates=True).save(f"{folder}/same-iso.xlsx")
for name, epoch in [("1900", None), ("1904", CALENDAR_MAC_1904)]:
    book = workbook([list(split.columns), *split.values.tolist()])
    book.epoch = epoch or book.epoch
    book.save(f"{folder}/same-{name}.xlsx")
rewrite("same-1904.xlsx", "same-1904-libreoffice.xlsx", b'date1904="1"', b'date1904="true"')
book = workbook([HEADER, *([row[0], (row[1] - CALENDAR_MAC_1904) / dt.timedelta(1), *row[2:]] for row in ROWS)])
book.epoch = CALENDAR_MAC_1904
book.save(f"{folder}/same-1904-unformatted.xlsx")

book = workbook([["Cruise 7: time, lat and lon as logged"], [], HEADER, ROWS[0] + [None, "calm"], ROWS[1]])
book.active.merge_cells("A1:G1")
book.active["A3"].comment = Comment("As on the log sheet", "nearblue")
book.active["F4"].number_format = "0.00%"
book.save(f"{folder}/same-titled.xlsx")

book = workbook([HEADER[:4] + ["Rrs (1/sr)"], [None] * 4 + [412, 443, 555], *ROWS])
for cells in ["A1:A2", "B1:B2", "C1:C2", "D1:D2", "E1:G1"]:
    book.active.merge_cells(cells)
book.save(f"{folder}/same-two-row-header.xlsx")

long = [[*row[:4], nm, row[4 + i]] for row in ROWS for i, nm in enumerate([412, 443, 555])]
book = workbook([HEADER[:4] + ["wavelength", "Rrs"], *long])
for column in "ABCD":
    for rows in [(2, 4), (5, 7)]:
        book.active.merge_cells(f"{column}{rows[0]}:{column}{rows[1]}")
book.save(f"{folder}/same-merged.xlsx")

book = workbook([["column", "meaning"], *([name, "as measured"] for name in HEADER)])
book.active.title = "Notes"
for title, rows in [("Old", ROWS[:1]), ("Sites", [row[:4] for row in ROWS]), ("July", ROWS), ("August", ROWS[1:])]:
    sheet = book.create_sheet(title)
    for row in [HEADER[: len(rows[0])], *rows]:
        sheet.append(row)
book["Old"].sheet_state = "hidden"
chart = LineChart()
chart.add_data(Reference(book["July"], 5, 2, 7, 3))
book.create_chartsheet("Plot", 0).add_chart(chart)
book.save(f"{folder}/same-sheets.xlsx")

workbook([HEADER, ROWS[0][:4] + ["#DIV/0!", "=0.0026*2", "#N/A"], ROWS[1]]).save(f"{folder}/errors.xlsx")
rewrite("errors.xlsx", "calculated.xlsx", b"</f><v></v>" if openpyxl.LXML else b"</f><v />", b"</f><v>0.0052</v>")

for compression in ["snappy", "zstd", "gzip", "brotli", "lz4", None]:
    frame.astype({"station": "category"}).to_parquet(f"{folder}/same-{compression}.parquet", compression=compression, row_group_size=1)
zoned = frame.assign(time=frame.time.dt.tz_localize("UTC").dt.tz_convert("America/New_York"))
for name, table in [("zoned", zoned), ("naive", local)]:
    table = table.rename(columns={"time": "time_local" if name == "zoned" else "time_edt"})
    table.to_parquet(f"{folder}/same-{name}.parquet")
    table.to_feather(f"{folder}/same-{name}.feather")
frame.astype({"time": "datetime64[ns]"}).set_index("time").to_parquet(f"{folder}/same-indexed.parquet")
pq.write_table(pa.Table.from_pandas(split), f"{folder}/same-date-and-time.parquet", data_page_version="2.0")
pq.write_table(pa.Table.from_pandas(frame), f"{folder}/same-int96.parquet", use_deprecated_int96_timestamps=True, store_schema=False)
percent = pa.schema([pa.field("Rrs_443", pa.float64(), metadata={"units": "%"})])
pq.write_table(pa.table({"Rrs_443": [0.05]}, percent), f"{folder}/percent.parquet")
json.dump(None, sys.stdout)
