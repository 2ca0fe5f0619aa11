// The tables of Setyawan and Curtarolo, Comput. Mater. Sci. 49, 299 (2010), with their names for the parameters.

import type { Vector } from '../math/vector.js';
import { LATTICE_TOLERANCE, type LatticeType, type Shape } from './bravais-lattice.js';

export interface ZoneTable {
  /** The lattice's type, with a number where its zone has several shapes. */
  readonly variant: string;
  /** Names of points between spaces, with | at a break. */
  readonly path: string;
  /** In fractions of the standard reciprocal vectors; Γ is left out. */
  readonly points: Readonly<Record<string, Vector>>;
}

const H = 1 / 2;

const table = (variant: string, path: string, points: ZoneTable['points']): ZoneTable => ({ variant, path, points });

// prettier-ignore
function bodyCentredTetragonal({ lengths: [a, , c] }: Shape): ZoneTable {
  const shared = { N: [0, H, 0], P: [1 / 4, 1 / 4, 1 / 4], X: [0, 0, H] } as const;
  if (c < a) {
    const eta = (1 + (c / a) ** 2) / 4;
    return table('BCT1', 'Γ X M Γ Z P N Z1 M | X P', {
      ...shared, M: [-H, H, H], Z: [eta, eta, -eta], Z1: [-eta, 1 - eta, eta],
    });
  }
  const [eta, zeta] = [(1 + (a / c) ** 2) / 4, (a / c) ** 2 / 2];
  return table('BCT2', 'Γ X Y Σ Γ Z Σ1 N P Y1 Z | X P', {
    ...shared, Σ: [-eta, eta, eta], Σ1: [eta, 1 - eta, -eta], Y: [-zeta, zeta, H], Y1: [H, H, -zeta], Z: [H, H, -H],
  });
}

// prettier-ignore
function faceCentredOrthorhombic({ lengths: [a, b, c] }: Shape): ZoneTable {
  const shared = { L: [H, H, H], Y: [H, 0, H], Z: [H, H, 0] } as const;
  const excess = 1 - (a / b) ** 2 - (a / c) ** 2;
  const zeta = (1 + (a / b) ** 2 - (a / c) ** 2) / 4;
  if (excess < -LATTICE_TOLERANCE) {
    const [phi, delta] = [(1 + (c / b) ** 2 - (c / a) ** 2) / 4, (1 + (b / a) ** 2 - (b / c) ** 2) / 4];
    return table('ORCF2', 'Γ Y C D X Γ Z D1 H C | C1 Z | X H1 | H Y | L Γ', {
      ...shared, C: [H, H - zeta, 1 - zeta], C1: [H, H + zeta, zeta], D: [H - delta, H, 1 - delta],
      D1: [H + delta, H, delta], H: [1 - phi, H - phi, H], H1: [phi, H + phi, H], X: [0, H, H],
    });
  }
  const eta = (2 - excess) / 4;
  const points = {
    ...shared, A: [H, H + zeta, zeta], A1: [H, H - zeta, 1 - zeta], T: [1, H, H], X: [0, eta, eta],
    X1: [1, 1 - eta, 1 - eta],
  } as const;
  return excess > LATTICE_TOLERANCE
    ? table('ORCF1', 'Γ Y T Z Γ X A1 Y | T X1 | X A Z | L Γ', points)
    : table('ORCF3', 'Γ Y T Z Γ X A1 Y | X A Z | L Γ', points);
}

// prettier-ignore
function bodyCentredOrthorhombic({ lengths: [a, b, c] }: Shape): ZoneTable {
  const [p, q] = [(a / c) ** 2 / 4, (b / c) ** 2 / 4];
  const [zeta, eta, delta, mu] = [1 / 4 + p, 1 / 4 + q, q - p, p + q];
  return table('ORCI', 'Γ X L T W R X1 Z Γ Y S W | L1 Y | Y1 Z', {
    L: [-mu, mu, H - delta], L1: [mu, -mu, H + delta], L2: [H - delta, H + delta, -mu], R: [0, H, 0], S: [H, 0, 0],
    T: [0, 0, H], W: [1 / 4, 1 / 4, 1 / 4], X: [-zeta, zeta, zeta], X1: [zeta, 1 - zeta, -zeta], Y: [eta, -eta, eta],
    Y1: [1 - eta, eta, -eta], Z: [H, H, -H],
  });
}

// prettier-ignore
function baseCentredOrthorhombic({ lengths: [a, b] }: Shape): ZoneTable {
  const zeta = (1 + (a / b) ** 2) / 4;
  return table('ORCC', 'Γ X S R A Z Γ Y X1 A1 T Y | Z T', {
    A: [zeta, zeta, H], A1: [-zeta, 1 - zeta, H], R: [0, H, H], S: [0, H, 0], T: [-H, H, H], X: [zeta, zeta, 0],
    X1: [-zeta, 1 - zeta, 0], Y: [-H, H, 0], Z: [0, 0, H],
  });
}

// prettier-ignore
function rhombohedral({ cosines: [cos] }: Shape): ZoneTable {
  const eta = cos > 0 ? (1 + 4 * cos) / (2 + 4 * cos) : (1 + cos) / (2 - 2 * cos);
  const nu = 3 / 4 - eta / 2;
  return cos > 0
    ? table('RHL1', 'Γ L B1 | B Z Γ X | Q F P1 Z | L P', {
        B: [eta, H, 1 - eta], B1: [H, 1 - eta, eta - 1], F: [H, H, 0], L: [H, 0, 0], L1: [0, 0, -H], P: [eta, nu, nu],
        P1: [1 - nu, 1 - nu, 1 - eta], P2: [nu, nu, eta - 1], Q: [1 - nu, nu, 0], X: [nu, 0, -nu], Z: [H, H, H],
      })
    : table('RHL2', 'Γ P Z Q Γ F P1 Q1 L Z', {
        F: [H, -H, 0], L: [H, 0, 0], P: [1 - nu, -nu, 1 - nu], P1: [nu, nu - 1, nu - 1], Q: [eta, eta, eta],
        Q1: [1 - eta, -eta, -eta], Z: [H, -H, H],
      });
}

// prettier-ignore
function monoclinic({ lengths: [, b, c], cosines: [cos] }: Shape): ZoneTable {
  const eta = (1 - (b * cos) / c) / (2 * (1 - cos ** 2));
  const nu = H - (eta * c * cos) / b;
  return table('MCL', 'Γ Y H C E M1 A X H1 | M D Z | Y D', {
    A: [H, H, 0], C: [0, H, H], D: [H, 0, H], D1: [H, 0, -H], E: [H, H, H], H: [0, eta, 1 - nu], H1: [0, 1 - eta, nu],
    H2: [0, eta, -nu], M: [H, eta, 1 - nu], M1: [H, 1 - eta, nu], M2: [H, eta, -nu], X: [0, H, 0], Y: [0, 0, H],
    Y1: [0, 0, -H], Z: [H, 0, 0],
  });
}

// prettier-ignore
function baseCentredMonoclinic({ lengths: [a, b, c], cosines: [cos] }: Shape): ZoneTable {
  const [sin2, ratio, lean] = [1 - cos ** 2, (b / a) ** 2, (b * cos) / c];
  const shared = { M: [H, 0, H], N: [H, 0, 0], N1: [0, -H, 0], Z: [0, 0, H] } as const;
  const etaOf = (zeta: number): number => H + (2 * zeta * c * cos) / b;
  // It has the sign of the cosine of the reciprocal angle γ.
  const acuteness = 1 - ratio * sin2;
  if (acuteness < LATTICE_TOLERANCE) {
    const zeta = (2 - lean) / (4 * sin2);
    const [eta, psi] = [etaOf(zeta), 3 / 4 - 1 / (4 * ratio * sin2)];
    const phi = psi + (3 / 4 - psi) * lean;
    const points = {
      ...shared, F: [1 - zeta, 1 - zeta, 1 - eta], F1: [zeta, zeta, eta], F2: [-zeta, -zeta, 1 - eta],
      F3: [1 - zeta, -zeta, 1 - eta], I: [phi, 1 - phi, H], I1: [1 - phi, phi - 1, H], L: [H, H, H],
      X: [1 - psi, psi - 1, 0], X1: [psi, 1 - psi, 0], X2: [psi - 1, -psi, 0], Y: [H, H, 0], Y1: [-H, -H, 0],
    } as const;
    return acuteness < -LATTICE_TOLERANCE
      ? table('MCLC1', 'Γ Y F L I | I1 Z F1 | Y X1 | X Γ N | M Γ', points)
      : table('MCLC2', 'Γ Y F L I | I1 Z F1 | N Γ M', points);
  }
  const zeta = (ratio + (1 - lean) / sin2) / 4;
  const eta = etaOf(zeta);
  const pointsWith = (mu: number, delta: number): ZoneTable['points'] => ({
    ...shared, H: [zeta, zeta, eta], H1: [1 - zeta, -zeta, 1 - eta], H2: [-zeta, -zeta, 1 - eta], X: [H, -H, 0],
    Y: [mu, mu, delta], Y1: [1 - mu, -mu, -delta], Y2: [-mu, -mu, -delta], Y3: [mu, mu - 1, delta],
  });
  const shear = (b * c * cos) / (2 * a ** 2);
  const excess = lean - acuteness;
  if (excess < LATTICE_TOLERANCE) {
    const mu = (1 + ratio) / 4;
    const [phi, psi] = [1 + zeta - 2 * mu, eta - 2 * shear];
    const points = {
      ...pointsWith(mu, shear), F: [1 - phi, 1 - phi, 1 - psi], F1: [phi, phi - 1, psi], F2: [1 - phi, -phi, 1 - psi],
      I: [H, -H, H],
    } as const;
    return excess < -LATTICE_TOLERANCE
      ? table('MCLC3', 'Γ Y F H Z I F1 | H1 Y1 X Γ N | M Γ', points)
      : table('MCLC4', 'Γ Y F H Z I | H1 Y1 X Γ N | M Γ', points);
  }
  const mu = eta / 2 + ratio / 4 - shear;
  const [nu, rho] = [2 * mu - zeta, 1 - zeta / ratio];
  const omega = (4 * nu - 1 - ratio * sin2) / (2 * lean);
  return table('MCLC5', 'Γ Y F L I | I1 Z H F1 | H1 Y1 X Γ N | M Γ', {
    ...pointsWith(mu, (zeta * c * cos) / b + omega / 2 - 1 / 4), F: [nu, nu, omega], F1: [1 - nu, 1 - nu, 1 - omega],
    F2: [nu, nu - 1, omega], I: [rho, 1 - rho, H], I1: [1 - rho, rho - 1, H], L: [H, H, H],
  });
}

// prettier-ignore
function triclinic({ cosines: [alpha, , gamma] }: Shape): ZoneTable {
  const [number, path] = [Math.abs(gamma) <= LATTICE_TOLERANCE ? 2 : 1, 'X Γ Y | L Γ Z | N Γ M | R Γ'];
  return alpha < 0
    ? table(`TRI${number}a`, path, {
        L: [H, H, 0], M: [0, H, H], N: [H, 0, H], R: [H, H, H], X: [H, 0, 0], Y: [0, H, 0], Z: [0, 0, H],
      })
    : table(`TRI${number}b`, path, {
        L: [H, -H, 0], M: [0, 0, H], N: [-H, -H, H], R: [0, -H, H], X: [0, -H, 0], Y: [H, 0, 0], Z: [-H, 0, H],
      });
}

// prettier-ignore
export const ZONE_TABLES: Readonly<Record<LatticeType, (shape: Shape) => ZoneTable>> = {
  CUB: () => table('CUB', 'Γ X M Γ R X | M R', { M: [H, H, 0], R: [H, H, H], X: [0, H, 0] }),
  FCC: () => table('FCC', 'Γ X W K Γ L U W L K | U X', {
    K: [3 / 8, 3 / 8, 3 / 4], L: [H, H, H], U: [5 / 8, 1 / 4, 5 / 8], W: [H, 1 / 4, 3 / 4], X: [H, 0, H],
  }),
  BCC: () => table('BCC', 'Γ H N Γ P H | P N', { H: [H, -H, H], N: [0, 0, H], P: [1 / 4, 1 / 4, 1 / 4] }),
  HEX: () => table('HEX', 'Γ M K Γ A L H A | L M | K H', {
    A: [0, 0, H], H: [1 / 3, 1 / 3, H], K: [1 / 3, 1 / 3, 0], L: [H, 0, H], M: [H, 0, 0],
  }),
  TET: () => table('TET', 'Γ X M Γ Z R A Z | X R | M A', {
    A: [H, H, H], M: [H, H, 0], R: [0, H, H], X: [0, H, 0], Z: [0, 0, H],
  }),
  ORC: () => table('ORC', 'Γ X S Y Γ Z U R T Z | Y T | U X | S R', {
    R: [H, H, H], S: [H, H, 0], T: [0, H, H], U: [H, 0, H], X: [H, 0, 0], Y: [0, H, 0], Z: [0, 0, H],
  }),
  BCT: bodyCentredTetragonal,
  RHL: rhombohedral,
  ORCF: faceCentredOrthorhombic,
  ORCI: bodyCentredOrthorhombic,
  ORCC: baseCentredOrthorhombic,
  MCL: monoclinic,
  MCLC: baseCentredMonoclinic,
  TRI: triclinic,
};
