// What the name of a spectrometer's file says. Nothing else ties an orbit's files together.
import { DAY_MS, dayOf } from '@nearblue/core/periods';

export const SUN = 'sun';
export const COMPANION = 'companion';

export interface OrbitName {
  sensor: string;
  /** A detector's name, `SUN` or `COMPANION`. */
  kind: string;
  /** The archive's own word for the kind, which tells companions apart. */
  product: string;
  /** The same for all the files of one orbit, or of one of PACE's granules. */
  orbit: string;
  startMs: number;
  endMs: number;
  /** Sorts a later processing after an earlier one. */
  version: string;
}

type Fields = Partial<Record<string, string>>;

const FORMS: { sensor: string; form: RegExp; minutes: number; kinds: Fields }[] = [
  {
    sensor: 'tropomi',
    form: /^S5P_(?!NRTI)\w{4}_(?<product>L\w{9})_(?<start>\d{8}T\d{6})_(?<end>\d{8}T\d{6})_(?<orbit>\d{5})_(?<version>\d\d_\d{6}_\d{8}T\d{6})/i,
    minutes: 102,
    kinds: {
      L1B_RA_BD3: 'band3',
      L1B_RA_BD4: 'band4',
      L1B_IR_UVN: SUN,
      L2__NO2___: COMPANION,
      L2__CLOUD_: COMPANION,
      L2__FRESCO: COMPANION,
      L2__AER_AI: COMPANION,
    },
  },
  {
    sensor: 'omi',
    form: /^OMI-Aura_L[12]-(?<product>\w+?)_(?<start>\d{4}m\d{4}(?:t\d{4})?)(?:-o(?<orbit>\d+))?.*?_v(?<version>\d+(?:-\d{4}m\d{4}t\d+)?)/i,
    minutes: 99,
    kinds: {
      OML1BRUG: 'uv',
      OML1BRVG: 'vis',
      OML1BIRR: SUN,
      OMCLDO2: COMPANION,
      OMAERUV: COMPANION,
    },
  },
  {
    sensor: 'pace-oci',
    form: /^PACE_OCI\.(?<start>\d{8}T\d{6})\.(?<product>L1B|L2\.UVAI_UAA)(?:\.V(?<version>[\d_]+))?/i,
    minutes: 5,
    kinds: { L1B: 'blue', 'L2.UVAI_UAA': COMPANION },
  },
];

const EXTENSION = /\.(nc4?|h5|he[45])(\.(gz|bz2|zip))?$/i;

function instantIn(text: string): number {
  const digits = text.replace(/\D/g, '').padEnd(14, '0');
  const at = (from: number, length = 2) => Number(digits.slice(from, from + length));
  return dayOf(at(0, 4), at(4), at(6)) * DAY_MS + 1000 * (3600 * at(8) + 60 * at(10) + at(12));
}

/** Nothing, for a file that no reader here takes. */
export function parseOrbitName(name: string): OrbitName | undefined {
  for (const { sensor, form, minutes, kinds } of EXTENSION.test(name) ? FORMS : []) {
    const fields: Fields = form.exec(name)?.groups ?? {};
    const { start = '', end, orbit = start, version = '' } = fields;
    const product = fields.product?.toUpperCase() ?? '';
    const kind = kinds[product];
    if (!kind) continue;
    const startMs = instantIn(start);
    const endMs = end ? instantIn(end) : startMs + minutes * 60_000;
    return { sensor, kind, product, orbit: orbit.replace(/^0+/, ''), startMs, endMs, version };
  }
  return undefined;
}
