"""Further folders of granules: other instances of each form, and look-alikes that must be read as they are.

    python more_granules.py OUT [CASE ...]

It adds its cases to those of make_granules.py, whose maps and words it uses.
"""

import bz2
import gzip
import io
import sys
import tarfile
import zipfile
from pathlib import Path

import netCDF4
import numpy as np
import xarray as xr
from make_granules import (
    BANDS,
    SWATH,
    all_bands,
    case,
    loose_maps,
    main,
    mapped,
    stacked,
    swath_groups,
    write_erddap,
    write_maps,
    write_pace_map,
)


def at(*times):
    return [np.datetime64(f'2019-{time}', 'ns') for time in times]


def joined(on, times, **options):
    maps = [xr.merge([mapped(band, day, **options) for band in BANDS], combine_attrs='override') for day in on]
    return xr.concat(maps, 'time').assign_coords(time=times)


def split(ds):
    for step in range(ds.sizes['time']):
        ds.isel(time=step).to_netcdf(f'step{step}.nc')


# Reprocessings


def write_versions(old, new):
    for folder, version, times in (('a', old, 2), ('b', new, 1)):
        Path(folder).mkdir()
        for band in BANDS:
            ds = mapped(band, 1, times=times).assign_attrs(processing_version=version)
            ds.to_netcdf(f'{folder}/{ds.product_name}')


for name, versions in dict(
    versions_both_lettered=('R2018.1', 'R2022.0'),
    versions_old_lettered=('R2018.0', '2022'),
    versions_patched=('R2022.0', '2022.0.1'),
    versions_unspecified=('Unspecified', 'R2022.0'),
).items():
    write = lambda versions=versions: write_versions(*versions)  # noqa: E731
    write.__name__ = name
    case()(write)


@case()
def versions_by_name():
    write_maps(lambda ds: ds.drop_attrs(deep=False))
    for band in BANDS:
        mapped(band, 1, times=2).drop_attrs(deep=False).to_netcdf(f'A2019060.L3m_DAY_RRS_Rrs_{band}_9km.nc')


@case()
def versions_of_two_kinds():
    write_maps(lambda ds: ds.assign_attrs(processing_version='2018.0'), on=(6,), days=8, times=2)
    write_maps(on=range(6, 14))


# Fill values. Day 1 has one in its four northern rows, and day 2 has none.


def write_filled(value, attributes=(), bands=BANDS, **encoding):
    for band in BANDS:
        ds = mapped(band, 1)
        rrs = ds[f'Rrs_{band}']
        rrs.attrs = dict(attributes, units='sr^-1')
        rrs.encoding = dict(_FillValue=None) | encoding
        if band in bands:
            rrs.values[:4] = value
        ds.to_netcdf(ds.product_name)
    write_maps(on=(2,))


PACKED = dict(dtype='i2', scale_factor=np.float32(2e-6), add_offset=np.float32(0.05), zlib=True)

for name, (value, options) in dict(
    fill_minus_one=(-1, {}),
    fill_beside_nan=(-999, dict(_FillValue=np.nan)),
    fill_default_beside_nan=(9.96921e36, dict(_FillValue=np.nan)),
    fill_scaled=(-32767 * 2e-6 + 0.05, {}),
    fill_infinite=(np.inf, {}),
    fill_in_one_band=(65535, dict(bands=[667])),
    fill_least_integer=(-32768 * 2e-6 + 0.05, PACKED),
    fill_greatest_integer=(32767 * 2e-6 + 0.05, PACKED),
    fill_other_integer=(-32767 * 2e-6 + 0.05, PACKED | dict(_FillValue=-32768)),
).items():
    write = lambda value=value, options=options: write_filled(value, **options)  # noqa: E731
    write.__name__ = name
    case()(write)


@case()
def fill_missing_value():
    write_filled(0, _FillValue=np.nan)
    for band in BANDS:
        with netCDF4.Dataset(mapped(band, 1).product_name, 'a') as nc:
            nc[f'Rrs_{band}'].missing_value = np.float32(0)


@case()
def fill_chlorophyll():
    for day in (1, 2):
        ds = mapped(443, day).drop_encoding().rename(Rrs_443='chlor_a')
        ds.chlor_a.attrs = dict(units='mg m^-3')
        ds.chlor_a.values[:4] = -32767 if day == 1 else ds.chlor_a.values[:4]
        ds.to_netcdf(f'day{day}.nc')


@case()
def dark_and_bright():
    ds = all_bands(1).drop_encoding()
    ds.Rrs_443.values[0, :3] = -0.004, 0, 0.12
    ds.to_netcdf('coast.nc')


@case()
def percent():
    ds = all_bands(1).drop_encoding()
    (100 * ds).assign_attrs(ds.attrs).to_netcdf('percent.nc')


# Time


@case()
def split_at_midnight():
    split(joined((1, 2, 3), at('03-01', '03-02', '03-03')))


@case()
def stack_of_coverage_ends():
    joined((1, 2, 3), at('03-02T02:40', '03-03T01:55', '03-04T03:10')).to_netcdf('march.nc')


@case()
def stack_of_coverage_starts():
    joined((1, 2, 3), at('03-01T00:20:01', '03-01T23:40', '03-03T00:05')).to_netcdf('march.nc')


@case()
def stack_for_each_band():
    for band in BANDS:
        days = (3, 1, 2) if band == 443 else (1, 2, 3)
        stacked(*days)[[f'Rrs_{band}']].to_netcdf(f'{band}.nc')


@case()
def stack_time_last():
    ds = stacked(1, 2, 3).rename(time='t').transpose('lon', 'lat', 't')
    ds.to_netcdf('march.nc', encoding={name: dict(zlib=True) for name in ds})


@case()
def stack_over_batches():
    stacked(9, 10, 11, 25).to_netcdf('march.nc', unlimited_dims='time', format='NETCDF3_CLASSIC')


@case()
def stack_beside_its_day():
    stacked(1, 2, 3).to_netcdf('march.nc')
    write_maps(on=(2,))


@case()
def stack_without_times():
    stacked(1, 2, 3).drop_vars('time').to_netcdf('march.nc')


@case()
def stack_of_hours():
    joined((1, 2), at('03-01T06', '03-01T18')).to_netcdf('march.nc')


@case()
def stack_of_eight_days():
    joined((6, 14, 22, 30), at('03-06', '03-14', '03-22', '03-30'), days=8).to_netcdf('march.nc')


@case()
def erddap_months():
    write_erddap(joined((1, 2, 3), at('02-16', '03-16', '04-16')))


@case()
def erddap_month_by_title():
    write_erddap(stacked(16), title='Aqua MODIS, 2003-present (Monthly Composite)')


@case()
def erddap_month_by_duration():
    write_erddap(stacked(16), time_coverage_duration='P1M')


@case()
def erddap_day_of_annual_cruise():
    write_erddap(stacked(16), temporal_range='day', title='For the annual cruise')


@case()
def erddap_three_days():
    write_erddap(stacked(16), title='Aqua MODIS (3 Day Composite)')


@case()
def erddap_split():
    write_erddap(stacked(1, 2, 3))
    split(xr.load_dataset('erd_1a2b.nc'))
    Path('erd_1a2b.nc').unlink()


@case()
def resampled_by_month():
    joined((1, 2), at('03-01', '04-01')).to_netcdf('means.nc')


@case()
def month_with_a_days_name():
    stacked(16).assign_attrs(temporal_range='month').to_netcdf('mean.nc')


@case()
def time_bounds():
    ds = stacked(16).assign(time_bnds=(('time', 'nv'), [at('03-11', '03-21')]))
    ds.time.attrs['bounds'] = 'time_bnds'
    ds.to_netcdf('ten_days.nc')


def write_month(tail, end):
    for band in BANDS:
        name = f'AQUA_MODIS.20190301_20190331.L3m.MO.RRS.Rrs_{band}.9km{tail}.nc'
        attributes = dict(product_name=name, temporal_range='month', time_coverage_end=f'2019-{end}T02:40:00Z')
        mapped(band, 9).assign_attrs(attributes, time_coverage_start='2019-03-01T00:20:01Z').to_netcdf(name)


@case()
def unfinished_month():
    write_month('.NRT', '03-03')


@case()
def unfinished_month_and_days():
    write_month('.NRT', '03-03')
    write_maps(on=(1, 2, 3), tail='.NRT')


@case()
def finished_month_and_days():
    write_month('.NRT', '04-01')
    write_maps(on=(1, 2, 3), tail='.NRT')


@case()
def sparse_refined_month():
    write_month('', '03-03')


# Coordinates


@case()
def axes_by_standard_name():
    ds = all_bands(1).rename(lat='row', lon='col').transpose('col', 'row')
    ds.row.attrs, ds.col.attrs = dict(standard_name='latitude'), dict(standard_name='longitude')
    ds.to_netcdf('subset.nc', format='NETCDF3_CLASSIC')


@case()
def axes_named_crosswise():
    all_bands(1).rename(lat='x', lon='y').to_netcdf('subset.nc')


@case()
def axes_in_metres():
    ds = all_bands(1).rename(lat='y', lon='x')
    ds.y.attrs, ds.x.attrs = dict(units='m', axis='Y'), dict(units='m', axis='X')
    ds.to_netcdf('projected.nc')


# Archives


def packed_maps():
    return [(path.name, path.read_bytes()) for path in loose_maps()]


def write_tar(name, members, mode='w'):
    with tarfile.open(name, mode) as archive:
        for path, contents in members:
            info = tarfile.TarInfo(path)
            info.size = len(contents)
            archive.addfile(info, io.BytesIO(contents))


def write_zip(name, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(name, 'w', method) as archive:
        for path, contents in members:
            archive.writestr(path, contents)


CLUTTER = [('README.txt', b'Thank you for your order.' * 9999), ('__MACOSX/._day.nc', b'resource fork')]


@case()
def tar_gzipped():
    write_tar('order.tgz', CLUTTER + packed_maps() + CLUTTER, 'w:gz')


@case()
def tar_bzipped():
    write_tar('order.tar.bz2', packed_maps(), 'w:bz2')


@case()
def tar_of_bzipped():
    write_tar('order.tar', [(f'{name}.bz2', bz2.compress(contents)) for name, contents in packed_maps()])


@case()
def zip_deflated():
    write_zip('order.zip', CLUTTER + [(f'données/{name}', contents) for name, contents in packed_maps()])


@case()
def bzipped_in_streams():
    for name, contents in packed_maps():
        Path(f'{name}.bz2').write_bytes(bz2.compress(contents[:999]) + bz2.compress(contents[999:]))


@case()
def gzipped_without_attributes():
    write_maps(lambda ds: ds.drop_attrs(deep=False))
    for path in list(Path().glob('*.nc')):
        Path(f'{path}.gz').write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()


@case()
def gzipped_stack():
    Path('march.nc.gz').write_bytes(gzip.compress(bytes(stacked(9, 10, 11, 25).to_netcdf(engine='scipy'))))


@case()
def every_packing():
    maps = packed_maps()
    write_tar('order.tar', maps[:2])
    write_zip('order.zip', maps[2:4])
    Path(f'{maps[4][0]}.gz').write_bytes(gzip.compress(maps[4][1]))
    Path(f'{maps[5][0]}.bz2').write_bytes(bz2.compress(maps[5][1]))


@case()
def archive_beside_its_files():
    write_tar('order.tar', packed_maps())
    write_maps()
    write_zip('notes.zip', CLUTTER)
    Path('cruise.csv.gz').write_bytes(gzip.compress(b'lat,lon\n')[:15])


@case()
def paths_that_climb():
    maps = packed_maps()
    write_tar('order.tar', [(f'../../../{name}', contents) for name, contents in maps[:3]])
    write_zip('order.zip', [(f'{Path.cwd()}/../{name}', contents) for name, contents in maps[3:]])
    with tarfile.open('order.tar', 'a') as archive:
        link = tarfile.TarInfo('link.nc')
        link.type, link.linkname = tarfile.SYMTYPE, '../plain'
        archive.addfile(link)


@case()
def broken_archives():
    maps = packed_maps()
    write_tar('cut.tar', maps)
    Path('cut.tar').write_bytes(Path('cut.tar').read_bytes()[:20000])
    write_zip('cut.zip', maps)
    Path('cut.zip').write_bytes(Path('cut.zip').read_bytes()[:-200])
    write_zip('flipped.zip', [('day.nc', maps[0][1])], zipfile.ZIP_STORED)
    flipped = bytearray(Path('flipped.zip').read_bytes())
    flipped[len(maps[0][1])] ^= 1
    Path('flipped.zip').write_bytes(flipped)
    Path('cut.nc.gz').write_bytes(gzip.compress(maps[0][1])[:-100])
    Path('cut.nc.bz2').write_bytes(bz2.compress(maps[0][1])[:-100])
    write_tar('nested.tar', [('inner.zip', Path('flipped.zip').read_bytes())])
    Path('login.tar').write_text('<!DOCTYPE html><title>Earthdata Login</title>')


@case()
def too_large():
    padded = b'CDF\x01' + bytes(2**28)
    Path('padded.nc.gz').write_bytes(gzip.compress(padded))
    write_zip('padded.zip', [('day.nc', padded)])


# Swaths and PACE, from the sample data


def flat_swath():
    groups = swath_groups()
    lines = groups['scan_line_attributes'][['year', 'day', 'msec']]
    return xr.merge([groups['geophysical_data'], groups['navigation_data'], lines])


@case()
def l2_flat_transposed():
    flat = flat_swath().rename(latitude='lat', longitude='lon').set_coords(['lat', 'lon'])
    flat = flat.transpose('pixels_per_line', 'number_of_lines').assign_attrs(xr.open_dataset(SWATH).attrs)
    flat.to_netcdf('swath.nc')


@case()
def l2_flat_prefixed():
    groups = swath_groups()
    renamed = [
        groups[group].rename({name: f'{group}_{name}' for name in groups[group]})
        for group in ('geophysical_data', 'navigation_data')
    ]
    xr.merge(renamed).drop_attrs(deep=False).to_netcdf(SWATH.name)


@case()
def l2_fill():
    flat = flat_swath().drop_encoding()
    for band in BANDS:
        name = f'Rrs_{band}'
        flat[name] = flat[name].where(flat.latitude <= 28, -999).drop_attrs()
    flat.assign_attrs(xr.open_dataset(SWATH).attrs).to_netcdf(SWATH.name)


@case()
def l2_in_tar():
    write_tar('requested_files_1.tar', [(f'requested_files/{SWATH.name}.gz', gzip.compress(SWATH.read_bytes(), 1))])


@case()
def pace_stack():
    def change(ds):
        return ds.expand_dims(time=[np.datetime64('2025-02-04', 'ns')]).transpose('lon', 'wavelength', 'time', 'lat')

    write_pace_map(change)


if __name__ == '__main__':
    main(sys.argv[1:])
