import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@nearblue/testing';
import { startStandIn } from './index';

const scratch = scratchFolders();

/** Each is for 29 February 2012, or for that month. */
const DAILY = {
  M2T1NXSLV: 'MERRA2_400.tavg1_2d_slv_Nx.20120229.nc4',
  M2T1NXAER: 'MERRA2_400.tavg1_2d_aer_Nx.20120229.nc4',
  OMTO3d: 'OMI-Aura_L3-OMTO3d_2012m0229_v003-2012m0410t151224.he5',
  OMTO3e: 'OMI-Aura_L3-OMTO3e_2012m0229_v003-2012m0410t151224.he5',
  OMUVBd: 'OMI-Aura_L3-OMUVBd_2012m0229_v003-2016m0714t091424.he5',
  MOD08_D3: 'MOD08_D3.A2012060.061.2017331173121.hdf.nc4',
  MYD08_D3: 'MYD08_D3.A2012060.061.2018038173121.hdf.nc4',
  MCD06COSP_D3_MODIS: 'MCD06COSP_D3_MODIS.A2012060.062.2022124171520.nc',
  AIRS3STD: 'AIRS.2012.02.29.L3.RetStd_IR001.v7.0.3.0.G20196171520.hdf.nc4',
};
const MONTHLY = {
  M2TMNXSLV: 'MERRA2_400.tavgM_2d_slv_Nx.201202.nc4',
  M2TMNXAER: 'MERRA2_400.tavgM_2d_aer_Nx.201202.nc4',
  MOD08_M3: 'MOD08_M3.A2012032.061.2017331173121.hdf.nc4',
  MYD08_M3: 'MYD08_M3.A2012032.061.2018038173121.hdf.nc4',
  MCD06COSP_M3_MODIS: 'MCD06COSP_M3_MODIS.A2012032.062.2022168173311.nc',
  AIRS3STM: 'AIRS.2012.02.01.L3.RetStd_IR029.v7.0.3.0.G20196171520.hdf.nc4',
};

describe("the stand-in's atmosphere files", () => {
  let nasa;
  beforeAll(async () => {
    const folder = scratch();
    for (const name of Object.values({ ...DAILY, ...MONTHLY })) {
      writeFileSync(join(folder, name), name);
      writeFileSync(join(folder, `${name}.xml`), '');
    }
    nasa = await startStandIn(folder);
  });
  afterAll(() => nasa.close());

  async function search(shortName, date) {
    const query = `short_name=${shortName}&temporal=${date}T00:00:00Z,${date}T23:59:59Z`;
    const answer = await fetch(`${nasa.origins.cmr}/search/granules.umm_json?${query}`);
    return (await answer.json()).items.map(({ umm }) => umm);
  }

  test.each(Object.entries({ ...DAILY, ...MONTHLY }))(
    '%s is found on its days alone, and served',
    async (shortName, name) => {
      const dates = ['2012-01-31', '2012-02-01', '2012-02-28', '2012-02-29', '2012-03-01'];
      const found = await Promise.all(dates.map((date) => search(shortName, date)));
      const earlier = Number(shortName in MONTHLY);
      expect(found.map(({ length }) => length)).toEqual([0, earlier, earlier, 1, 0]);
      const { URL } = found[3][0].RelatedUrls.find(({ Type }) => Type === 'GET DATA');
      const headers = { authorization: `Bearer ${nasa.account.token}` };
      expect(await (await fetch(URL, { headers })).text()).toBe(name);
    },
  );
});
