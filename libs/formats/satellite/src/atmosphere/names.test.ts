import { formatRange } from '@nearblue/core/periods';
import { datesInName } from './index';

test.each([
  ['N201236623_MERRA2_1h.nc', '2012-12-31'],
  ['GMAO_FP.20240229T030000.MET.NRT.nc', '2024-02-29'],
  ['MERRA2_401.tavgM_2d_aer_Nx.202009.SUB.nc', '2020-09-01..2020-09-30'],
  ['OMI-Aura_L3-OMTO3d_2016m0331_v004-2024m0101t000000.he5', '2016-03-31'],
  ['MYD08_D3.A2013060.061.2018038173121.hdf', '2013-03-01'],
  ['MYD08_M3.A2012336.061.2018038173121.nc', '2012-12-01..2012-12-31'],
  ['AIRS.2002.09.01.L3.RetStd_IR030.v7.0.3.0.G20175163230.hdf', '2002-09-01..2002-09-30'],
  ['scrubbed.OMTO3d_003_ColumnAmountO3.20080101.nc', '2008-01-01'],
  ['A2016241.L3m_DAY_SST_sst_4km.nc', '2016-08-28'],
  ['SNPP_VIIRS.20130201_20130228.L3m.MO.NSST.sst.9km.nc', '2013-02-01..2013-02-28'],
])('%s is for %s', (name, days) => {
  expect(formatRange(datesInName(name))).toBe(days);
});

test.each([
  'README.md',
  'AQUA_MODIS.20120229.L3m.DAY.RRS.Rrs_443.9km.nc',
  'AIRS.2015.01.24.L3.RetStd_IR008.v6.0.11.0.G15041143400.hdf',
  'MERRA2_400.tavg1_2d_slv_Nx.20130229.nc4',
  'MYD08_D3.A2013366.061.2018038173121.nc',
])('%s gives no dates', (name) => {
  expect(datesInName(name)).toBeUndefined();
});
