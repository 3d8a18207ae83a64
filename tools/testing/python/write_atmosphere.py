"""Writes atmosphere files with NetCDF's own library, in the documented layouts that have no real sample.

Each map is `base + slope * ramp(lat, lon)`, which differs in every corner of the globe. The date is 29 February 2012.
"""

import json
import sys
from pathlib import Path

import netCDF4
import numpy as np

folder = Path(json.load(sys.stdin)["folder"])
NORTH_DOWN, EAST = np.arange(89.5, -90, -1), np.arange(-179.5, 180)
FEBRUARY = {"time_coverage_start": "2012-02-01T00:00:00.000000", "time_coverage_end": "2012-02-29T23:59:59.000000"}


def ramp(lat, lon):
    return 2 * (lat[:, None] + 90) + (lon[None, :] + 180) % 360


def create(name, axes, form="NETCDF4", **attributes):
    nc = netCDF4.Dataset(folder / name, "w", format=form)
    nc.setncatts({"simulated": "true", **attributes})
    for axis, values in axes.items():
        nc.createDimension(axis, len(values))
        nc.createVariable(axis, "f4", (axis,))[:] = values
    return nc


def put(nc, name, dimensions, stored, kind="f4", fill=None, **attributes):
    variable = nc.createVariable(name, kind, dimensions, fill_value=fill, zlib=True, complevel=1)
    variable.setncatts(attributes)
    variable.set_auto_maskandscale(False)
    if stored is not None:
        variable[:] = stored


def merra(name, minutes, origin, variables, step=10, **attributes):
    """Ozone rises by 1 DU in each step of time."""
    lat, lon = np.arange(-90, 90.1, step), np.arange(-180, 180, 1.25 * step)
    maps = ramp(lat, lon)[None] + np.zeros((len(minutes), 1, 1))
    fields = {
        "TO3": (200 + maps / 4 + np.arange(len(minutes))[:, None, None], "Dobsons"),
        "TS": (273.15 + maps / 20, "K"),
        "TQL": (maps / 1000, "kg m-2"),
        "TOTEXTTAU": (maps / 1000, "1"),
    }
    with create(name, {"time": minutes, "lat": lat, "lon": lon}, **attributes) as nc:
        nc["time"].units = f"minutes since {origin}"
        for variable in variables:
            values, units = fields[variable]
            put(nc, variable, ("time", "lat", "lon"), values, fill=1e15, units=units, valid_range=np.float32([-1e15, 1e15]))


def ancillary(name, variable, base, slope, units, **attributes):
    with create(name, {"lat": NORTH_DOWN[::-1], "lon": EAST}, **attributes) as nc:
        put(nc, variable, ("lat", "lon"), base + slope * ramp(NORTH_DOWN[::-1], EAST), units=units)


def modis(name, mean, offset=-500, rewritten=False, **attributes):
    """The first cells of the northern row are fill, a negative retrieval, and one past the valid range."""
    scaling = {"scale_factor": 0.001, "add_offset": float(offset)}
    if rewritten:
        scaling.update(add_offset=-0.001 * offset, orig_add_offset=float(offset))
    with create(name, {"YDim": NORTH_DOWN, "XDim": EAST}, **attributes) as nc:
        stored = np.round(ramp(NORTH_DOWN, EAST) + 0.5)
        aerosol = stored + offset
        aerosol[0, :3] = -9999, offset - 100, offset + 5001
        put(nc, f"Aerosol_Optical_Depth_Land_Ocean_{mean}", ("YDim", "XDim"), aerosol, "i2", -9999,
            units="none", valid_range=np.int16([offset - 100, offset + 5000]), **scaling)
        put(nc, f"Cloud_Water_Path_Liquid_{mean}", ("YDim", "XDim"), stored, "i2", -9999, units="g/m^2")


def inventory(**objects):
    text = "".join(f'OBJECT = {name}\n  NUM_VAL = 1\n  VALUE = "{value}"\nEND_OBJECT = {name}\n' for name, value in objects.items())
    return {"CoreMetadata.0": f"GROUP = INVENTORYMETADATA\n{text}END_GROUP = INVENTORYMETADATA\n"}


def cosp(name, lat, lon, **attributes):
    with create(name, {"latitude": lat, "longitude": lon}, **attributes) as nc:
        group = nc.createGroup("Cloud_Water_Path_Liquid")
        group.units = "g/m^2"
        put(group, "Mean", ("longitude", "latitude"), ramp(lat, lon).T, "f8", -999)


def airs(name):
    """No units, and a position for every cell."""
    with create(name, {}) as nc:
        dimensions = ("YDim:ascending", "XDim:ascending")
        nc.createDimension(dimensions[0], 180), nc.createDimension(dimensions[1], 360)
        lon, lat = np.meshgrid(EAST, NORTH_DOWN)
        for variable, values in (("Latitude", lat), ("Longitude", lon), ("TotO3_A", 200 + ramp(NORTH_DOWN, EAST) / 4)):
            put(nc, variable, dimensions, values, fill=-9999)
        put(nc, "TotO3_D", dimensions, 500)


def sst(name, start, end, span):
    lat, lon = np.arange(89.75, -90, -0.5), np.arange(-179.75, 180, 0.5)
    coverage = {"time_coverage_start": start, "time_coverage_end": end}
    with create(name, {"lat": lat, "lon": lon}, processing_level="L3 Mapped", temporal_range=span, **coverage) as nc:
        put(nc, "sst", ("lat", "lon"), np.round(ramp(lat, lon) / 20 / 0.005), "i2", -32767, units="degree_C",
            scale_factor=np.float32(0.005), add_offset=np.float32(0), valid_min=np.int16(-1000), valid_max=np.int16(10000))


def ozone(name, lat=NORTH_DOWN, lon=EAST, per_du=1, units="DU", dated=True, form="NETCDF4"):
    """A flat OMTO3d."""
    date = {"GranuleYear": 2012, "GranuleMonth": 2, "GranuleDay": 29} if dated else {}
    with create(name, {"lat": lat, "lon": lon}, form, **date) as nc:
        put(nc, "ColumnAmountO3", ("lat", "lon"), (200 + ramp(lat, lon) / 4) * per_du, **({"units": units} if units else {}))


def empty(name, axes, variable="TO3", time_units="hours since 2012-02-29"):
    with create(name, axes, ShortName="M2T1NXSLV") as nc:
        if "time" in axes:
            nc["time"].units = time_units
        put(nc, variable, tuple(axes), None, units="DU")


HOURS, SLV = np.arange(24) * 60, ("TO3", "TS", "TQL")
MONTH = {"RangeBeginningDate": "2012-02-01", "RangeEndingDate": "2012-02-29"}
merra("MERRA2_400.tavg1_2d_slv_Nx.20120229.nc4", HOURS, "2012-02-29 00:30:00", SLV)
merra("MERRA2_400.tavg1_2d_aer_Nx.20120229.SUB.nc", HOURS, "2012-02-29 00:30:00", ["TOTEXTTAU"])
merra("MERRA2_400.tavgM_2d_slv_Nx.201202.nc4", [0], "2012-02-01 00:30:00", SLV, 0.5)
merra("monthly-aerosol.nc", [0], "2012-02-01 00:30:00", ["TOTEXTTAU"], 0.5, **MONTH)
merra("two-months.nc", [0, 44640], "2012-01-01 00:30:00", SLV, ShortName="M2TMNXSLV")
merra("zoned.nc", [0, 60], "2012-2-29T05:30:00+05:30", ["TO3"])
merra("climate-model.nc", [0], "2012-02-01", ["TS"])
ancillary("GMAO_MERRA2.20120229T230000.MET.nc", "TO3", 200, 1 / 4, "Dobsons")
ancillary("GMAO_MERRA2.20120229T230000.AER.nc", "TOTEXTTAU", 0, 1 / 1000, "1")
ancillary("N201206023_AER_MERRA2_1h.nc", "TOTEXTTAU", 0, 1 / 1000, "1")
modis("MOD08_D3.A2012060.061.2017331173121.hdf.nc4", "Mean")
modis("MYD08_M3.A2012032.061.2018038173121.hdf.nc4", "Mean_Mean", rewritten=True)
modis("MOD08_D3.A2001001.renamed.nc", "Mean", **inventory(SHORTNAME="MYD08_D3", RANGEBEGINNINGDATE="2012-02-29", RANGEENDINGDATE="2012-03-01"))
modis("which-modis.nc", "Mean")
cosp("MCD06COSP_D3_MODIS.A2012060.062.2022124171520.nc", NORTH_DOWN[::-1], EAST)
cosp("square.nc", NORTH_DOWN[::-1], EAST[:180], **FEBRUARY)
airs("AIRS.2012.02.29.L3.RetStd_IR001.v7.0.3.0.G20196171520.hdf.nc4")
airs("AIRS.2012.02.01.L3.RetStd_IR029.v7.0.3.0.G20196171520.hdf.nc4")
sst("AQUA_MODIS.20120229.L3m.DAY.SST.sst.9km.nc", "2012-02-28T21:35:01.000Z", "2012-03-01T02:55:00.000Z", "day")
sst("monthly-sst.nc", "2012-01-31T21:35:01.000Z", "2012-03-01T02:55:00.000Z", "month")
sst("AQUA_MODIS.20120226_20120304.L3m.8D.SST.sst.9km.nc", "2012-02-26T00:00:00Z", "2012-03-05T00:00:00Z", "8-day")
with create("giovanni.nc", {"time": [0], "lat": NORTH_DOWN[::-1], "lon": EAST}, "NETCDF3_CLASSIC") as nc:
    nc["time"].units = "seconds since 2012-02-29 00:00:00"
    put(nc, "MYD08_D3_6_1_Cloud_Water_Path_Liquid_Mean", ("time", "lat", "lon"), ramp(NORTH_DOWN[::-1], EAST)[None],
        units="g/m^2", product_short_name="MYD08_D3")

ozone("0-360.nc", lon=np.arange(0.5, 360))
ozone("westward.nc", lon=EAST[::-1], form="NETCDF3_CLASSIC")
ozone("date-line.nc", np.arange(-9.5, 10), np.r_[170.5:180, -179.5:-170])
# One Dobson unit is 10 um of gas at 0 C and 1 atm, where a mole fills 22.414 litres and weighs 48 g.
MOL_M2 = 1e-5 / 0.022414
for label, per_du, units in (("atm-cm", 1e-3, "atm-cm"), ("mol", MOL_M2, "mol/m^2"), ("kg", MOL_M2 * 0.048, "kg m**-2")):
    ozone(f"{label}.nc", per_du=per_du, units=units)
ozone("ppm.nc", units="ppmv")
ozone("no-units.nc", units=None)
ozone("no-date.nc", dated=False)
ozone("uneven.nc", lat=np.array([0.0, 1, 5]))
ozone("one-cell.nc", np.array([0.5]), np.array([0.5]))
ozone("projected.nc", np.array([1000.0, 2000]), np.array([1000.0, 2000]))
SMALL = {"lat": [0, 1], "lon": [0, 1, 2]}
empty("huge.nc", {"time": [0], "lat": np.linspace(-90, 90, 9001), "lon": np.linspace(-180, 180, 18001)})
empty("long.nc", {"time": np.arange(745), **SMALL})
empty("levels.nc", {"time": [0], "lev": [1, 2, 3, 4], **SMALL})
empty("fortnights.nc", {"time": [0], **SMALL}, time_units="fortnights since 2012-02-29")
empty("MERRA2_400.tavg1_2d_slv_Nx.20120229.SUB.nc", SMALL, "T2M")
print("{}")
