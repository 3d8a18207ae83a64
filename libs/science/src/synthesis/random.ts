import { randomLcg, randomNormal } from 'd3-random';

export interface Random {
  uniform: () => number;
  normal: () => number;
}

export function seededRandom(seed: number): Random {
  const uniform = randomLcg(seed);
  return { uniform, normal: randomNormal.source(uniform)() };
}

export const logUniform = (least: number, greatest: number, { uniform }: Random) =>
  least * (greatest / least) ** uniform();

export const drawIndex = (length: number, { uniform }: Random) => Math.floor(uniform() * length);

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const order = [...items];
  for (let i = order.length - 1; i > 0; i--) {
    const j = drawIndex(i + 1, random);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}
