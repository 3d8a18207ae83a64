// `compare`: two composites against each other, as in section 4.4 of Wang et al. 2021.
import { choose, InputError } from '@nearblue/core/errors';
import { splitName } from '@nearblue/insitu';
import { drawQuicklook } from '@nearblue/reports/maps';
import { nearestBand } from '@nearblue/science/optics';
import {
  formatNumber,
  histogramPlot,
  list,
  markup,
  oneToOnePlot,
  page,
  picture,
  table,
  type Content,
} from '@nearblue/reports';
import { FORMAT_VERSION } from '@nearblue/store';
import { commonGrid, mapDifference, type Difference, type Mapped } from './difference';
import { flagWarnings, type Screening } from './flagged';
import { describe, mainVariables, type Identity, type Opened } from './products';

/** Two sensors' bands this near are compared as they are. */
const LIKE_BAND_NM = 5;
const URD = '2 (A − B) / (A + B)';

export interface CompositeComparison {
  formatVersion: number;
  simulated: boolean;
  a: Identity;
  b: Identity;
  /** The grid that they are compared on. */
  resolution: string;
  goodOnly: boolean;
  warnings: string[];
  /** `reference` is B's variable. The regression is of A on B. */
  variables: (Difference & { variable: string; reference: string; units: string })[];
}

function counterpart(name: string, { variables }: Opened): string | undefined {
  if (variables.has(name)) return name;
  const [quantity, nm] = splitName(name);
  const like = [...variables.keys()].filter((other) => splitName(other)[0] === quantity);
  return like[
    nearestBand(
      like.map((other) => splitName(other)[1]),
      nm,
      LIKE_BAND_NM,
    )
  ];
}

function pairVariables(a: Opened, b: Opened, asked: readonly string[]): [string, string][] {
  const names =
    asked.length > 0
      ? asked.map((name) => choose(`variable of ${a.identity.path}`, name, [...a.variables.keys()]))
      : mainVariables(a);
  const absent = names.filter((name) => !counterpart(name, b));
  if (absent.length === names.length || (asked.length > 0 && absent.length > 0)) {
    throw new InputError(
      `${b.identity.path} has no ${absent.join(', ')}, only ${mainVariables(b).join(', ')}. Compare two composites of one product.`,
    );
  }
  return names.flatMap((name) => {
    const other = counterpart(name, b);
    return other ? [[name, other]] : [];
  });
}

async function figures(
  label: string,
  units: string,
  { difference, raster, points }: Mapped,
  { a, b, simulated }: CompositeComparison,
): Promise<Content> {
  const map = await drawQuicklook(raster, {
    title: label,
    subtitle: `A: ${describe(a)}  ·  B: ${describe(b)}`,
    legend: `unbiased relative difference, ${URD}`,
    scale: 'diverging',
    simulated,
  });
  const histogram = await histogramPlot(
    'The central 99% of the differences',
    URD,
    difference.histogram,
  );
  const regression = await oneToOnePlot({
    caption: 'A on B, with the model-II fit in red',
    xLabel: `B (${units})`,
    yLabel: `A (${units})`,
    points,
    fit: difference,
  });
  return markup`<h2>${label}</h2>${picture(map, `Map of the difference in ${label}`)}<div class="plots">${histogram}${regression}</div>`;
}

export async function compareProducts(
  a: Opened,
  b: Opened,
  asked: readonly string[],
  screening: Screening = {},
): Promise<{ result: CompositeComparison; html: string }> {
  const { resolution } = commonGrid(a.grid, b.grid);
  const simulated = a.identity.simulated || b.identity.simulated;
  const result: CompositeComparison = {
    formatVersion: FORMAT_VERSION,
    simulated,
    a: a.identity,
    b: b.identity,
    resolution,
    goodOnly: screening.goodOnly ?? false,
    warnings: [],
    variables: [],
  };
  const [sections, rows] = [[] as Content[], [] as Content[][]];
  const unshared: string[] = [];
  for (const [variable, reference] of pairVariables(a, b, asked)) {
    const mapped = await mapDifference([a, variable], [b, reference], screening);
    const [label, units] = [
      variable === reference ? variable : `${variable} against ${reference}`,
      a.variables.get(variable) ?? '',
    ];
    if (!mapped) {
      unshared.push(label);
      continue;
    }
    const { n, flagged, meanUrd, medianUrd, maurd, bias, rmsd, slope, intercept, r2 } =
      mapped.difference;
    result.variables.push({ variable, reference, units, ...mapped.difference });
    rows.push([
      label,
      units,
      n.toLocaleString('en'),
      flagged.toLocaleString('en'),
      ...[meanUrd, medianUrd, maurd, bias, rmsd, slope, intercept, r2].map(formatNumber),
    ]);
    sections.push(await figures(label, units, mapped, result));
  }
  const cell = screening.goodOnly ? 'unflagged cell' : 'cell';
  if (rows.length === 0)
    throw new InputError(
      `${a.identity.path} and ${b.identity.path} share no ${cell} with a value. Compare composites that overlap${screening.goodOnly ? ', or run without --good-only' : ''}.`,
    );
  result.warnings = flagWarnings(result.variables, [a, b], screening);
  if (unshared.length > 0)
    result.warnings.push(`They share no ${cell} with a value of ${unshared.join(', ')}.`);
  const html = page('Two composites compared', simulated, [
    list([`A: ${describe(a.identity)}`, `B: ${describe(b.identity)}`]),
    markup`<p>URD is ${URD}, over the ${resolution} cells in which both are above zero. Every cell counts alike, whatever its area.</p>`,
    list(result.warnings),
    table(
      [
        'Variable',
        'Units',
        'Cells',
        'Flagged',
        'Mean URD',
        'Median URD',
        'MAURD',
        'Bias',
        'RMSD',
        'Slope',
        'Intercept',
        'R²',
      ],
      rows,
      2,
    ),
    sections,
  ]);
  return { result, html };
}
