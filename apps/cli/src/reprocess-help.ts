// What `reprocess --help` says after its flags.
import { DERIVED, FROM_AIR, FROM_RADIANCES, REFLECTANCE, RETRIEVED } from '@nearblue/products';
import { Help } from 'commander';

const layout = new Help();

const PRODUCTS_HELP = [
  [
    REFLECTANCE,
    ['Rrs_<band>, Rrs_<band>_sd, nobs, nscenes', ...DERIVED.map(({ name }) => name)].join(', '),
  ],
  ...RETRIEVED.map((product) => [
    product.name,
    [
      ...product.variables([NaN], {}).map(({ name }) => name.replace('NaN', '<band>')),
      'flags',
    ].join(', '),
  ]),
  ...FROM_AIR.map((product) => [
    product.name,
    [...product.variables('maps').map(({ name }) => name), 'flags'].join(', '),
  ]),
  ...FROM_RADIANCES.map(({ name, targets }) => [
    name,
    `${targets.map((target) => target.name).join(', ')}, each also as _toa; source, ndays, flags`,
  ]),
].map(([name, variables]) => layout.formatItem(name, 14, variables, layout));

export const REPROCESS_HELP = `
Products:
${PRODUCTS_HELP.join('\n')}

Periods:
  2012-OND                any three months; 2013-DJF starts in December 2012
  2012-SNAU               OBPG's seasons SNSP, SNSU, SNAU and SNWI, from the 21st
  2019-03, 2007-05-25     a month, a day
  2007-05-23..2007-05-26  one composite of those days
  2012-JFM..2014-OND      each season in between

Login:
  EARTHDATA_TOKEN, or EARTHDATA_USERNAME and EARTHDATA_PASSWORD, or OBPG_APP_KEY, or ~/.netrc

Examples:
  nearblue reprocess --sensor viirs-snpp --period 2012-OND --dry-run
  nearblue reprocess --sensor modis-aqua --period 2007-MAM --source ./granules
  nearblue reprocess --period 2018-05 --products uv-irradiance --atmosphere ./air --assume aot=0.1
  nearblue reprocess --sensor tropomi --period 2020-10-15 --products toa-colour`;
