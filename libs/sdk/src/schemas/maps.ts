// The operations that make maps.
import { RESOLUTIONS } from '@nearblue/core/grid';
import type { From } from '@nearblue/product';
import { isFrom, PRODUCTS, RADIANCE_NAMES } from '@nearblue/products';
import { Help } from 'commander';
import { list, operation, text, toggle } from './flag';
import { JOB, JOB_FLAGS, worker } from './job-flags';
import { matchupFlags } from './table-flags';

const layout = new Help();

/** A map holds its product's own variables, and those that its kind adds. */
const WITH_OWN: Record<From, (own: string) => string> = {
  granules: (own) => `Rrs_<band>, Rrs_<band>_sd, nobs, nscenes, ${own}`,
  spectra: (own) => `${own}, flags`,
  ancillary: (own) => `${own}, flags`,
  radiances: (own) => `${own}, each also as _toa; source, ndays, flags`,
};

const PRODUCTS_HELP = PRODUCTS.map((product) => {
  const own = product.variables([NaN], {}).map(({ name }) => name.replace('NaN', '<band>'));
  return layout.formatItem(product.name, 14, WITH_OWN[product.from](own.join(', ')), layout);
});

const REPROCESS_HELP = `
Products:
${PRODUCTS_HELP.join('\n')}

Periods:
  2012-OND                any three months; 2013-DJF starts in December 2012
  2012-SNAU               OBPG's seasons SNSP, SNSU, SNAU and SNWI, from the 21st
  2003, 2019-03           a year, a month
  2007-05-25              a day
  2007-05-23..2007-05-26  one composite of those days
  2012-JFM..2014-OND      each season in between

Login:
  EARTHDATA_TOKEN, or EARTHDATA_USERNAME and EARTHDATA_PASSWORD, or OBPG_APP_KEY, or ~/.netrc

Examples:
  nearblue reprocess --sensor viirs-snpp --period 2012-OND --dry-run
  nearblue reprocess --sensor modis-aqua --period 2007-MAM --source ./granules
  nearblue reprocess --period 2018-05 --products ${PRODUCTS.filter(isFrom('ancillary'))[0].name} --atmosphere ./air --assume aot=0.1
  nearblue reprocess --sensor tropomi --period 2020-10-15 --products ${RADIANCE_NAMES[0]}`;

export const MAPS = {
  demo: operation('run the whole flow on a simulated global archive', {
    products: list('<a,b>', 'what to make', {
      default: `all but ${RADIANCE_NAMES.join(', ')}, which trains first`,
    }),
    resolution: text('<grid>', RESOLUTIONS.join(', '), {
      default: `9km, and 1deg for ${RADIANCE_NAMES.join(', ')}`,
    }),
    record: toggle(
      "instead, build a small record of three sensors, with its trend and a site's series",
    ),
  }),
  reprocess: operation(
    "make a period's products from NASA OBPG granules",
    {
      period: JOB.period,
      climatology: JOB.climatology,
      dryRun: toggle('say what would be downloaded, built and reused, and stop'),
      worker,
      ...JOB_FLAGS,
      ...matchupFlags('validate each product against these stations'),
    },
    REPROCESS_HELP,
  ),
};
