import { randomLcg, randomNormal } from 'd3-random';

export interface Random {
  uniform: () => number;
  normal: () => number;
}

export function seededRandom(seed: number): Random {
  const uniform = randomLcg(seed);
  return { uniform, normal: randomNormal.source(uniform)() };
}
