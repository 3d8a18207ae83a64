export interface Target {
  name: string;
  measured: number;
  /** It follows both figures. */
  unit: string;
  goal: ['at least' | 'at most' | 'under', number];
}

function isMet({ measured, goal: [relation, limit] }: Target): boolean {
  return { 'at least': measured >= limit, 'at most': measured <= limit, under: measured < limit }[
    relation
  ];
}

/** As a Markdown table. */
export function tableOf(targets: readonly Target[]): string {
  const rows = targets.map((target) => {
    const { name, measured, unit, goal } = target;
    const limit = `${goal[0]} ${Number(goal[1].toPrecision(3))}${unit}`;
    return [name, limit, `${measured.toFixed(2)}${unit}`, isMet(target) ? 'met' : 'missed'];
  });
  const head = ['Figure', 'Target', 'Measured', 'Result'];
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}
