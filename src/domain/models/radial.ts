/** R(r) / r^l, normalised so that ∫ R² r² dr = 1, and positive far from the nucleus. */
export interface Radial {
  readonly l: number;
  readonly at: (r: number) => number;
  /** A length of the order of its size. */
  readonly size: number;
}

/** Beyond an orbital's reach, it has fallen to this share of its peak, volume element included. */
const TAIL = 1e-9;

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

export function hydrogenLike(n: number, l: number, charge: number): Radial {
  const decay = charge / n;
  const nodes = n - l - 1;
  const norm = Math.sqrt(((2 * decay) ** (2 * l + 3) * factorial(nodes)) / (2 * n * factorial(n + l)));
  // Of the Laguerre polynomial in 2·decay·r, from the highest power of r down.
  const coefficients = Float64Array.from({ length: nodes + 1 }, (_, drop) => {
    const power = nodes - drop;
    const divisor = factorial(drop) * factorial(2 * l + 1 + power) * factorial(power);
    return (norm * (-1) ** drop * factorial(n + l) * (2 * decay) ** power) / divisor;
  });
  const at = (r: number): number => {
    let sum = 0;
    for (let term = 0; term <= nodes; term++) sum = sum * r + coefficients[term];
    return sum * Math.exp(-decay * r);
  };
  return { l, at, size: n / decay };
}

export function gaussian(l: number, width: number): Radial {
  const oddFactorial = factorial(2 * l + 1) / (2 ** l * factorial(l));
  const norm = 1 / Math.sqrt(Math.sqrt(Math.PI / 2) * oddFactorial * width ** (2 * l + 3));
  const exponent = -1 / (4 * width * width);
  return { l, at: (r) => norm * Math.exp(exponent * r * r), size: width };
}

/** The radius beyond which |R|^power no longer counts. */
export function reachOf({ l, at, size }: Radial, power: number): number {
  const radii = Array.from({ length: 400 }, (_, step) => ((step + 1) * size) / 10);
  const weights = radii.map((r) => r * r * Math.abs(at(r) * r ** l) ** power);
  const least = TAIL * Math.max(...weights);
  return radii[weights.findLastIndex((weight) => weight >= least)] + size / 10;
}
