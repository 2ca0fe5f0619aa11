// The linear program of a hull, by the simplex method. Compositions often lie on one line, where other rules for the pivot
// go round in circles; Bland's always ends. Bland, Math. Oper. Res. 2, 103 (1977).

export interface Ingredient {
  /** Of its atoms, for each element. */
  readonly fractions: readonly number[];
  /** For each atom, from the pure elements. */
  readonly formation: number;
}

export interface Mixture<T> {
  readonly energy: number;
  /** With the share of the atoms in each, the largest first. */
  readonly parts: readonly (readonly [T, number])[];
}

const NO_GAIN = 1e-13;
const NO_SHARE = 1e-10;

/** The mixture with these fractions that has the lowest energy. It starts from `pure`, which has each element in turn. */
export function lowestMixture<T extends Ingredient>(
  fractions: readonly number[],
  compounds: readonly T[],
  pure: readonly T[],
): Mixture<T> {
  const usable = compounds.filter((each) => each.fractions.every((share, at) => share === 0 || fractions[at] > 0));
  const all = [...pure, ...usable];
  // A column for each phase, and a last one for the shares of those in the mixture.
  const last = all.length;
  const rows = fractions.map((share, at) => Float64Array.from([...all.map((each) => each.fractions[at]), share]));
  const costs = Float64Array.from(all, ({ formation }) => formation);
  const mixed = [...pure.keys()];
  for (let entering: number; (entering = costs.findIndex((cost) => cost < -NO_GAIN)) >= 0;) {
    const room = rows.map((row) => (row[entering] > NO_SHARE ? Math.max(0, row[last]) / row[entering] : Infinity));
    const least = Math.min(...room);
    const leaving = mixed.indexOf(Math.min(...mixed.filter((_, at) => room[at] <= least + 1e-12)));
    const size = rows[leaving][entering];
    const pivot = (rows[leaving] = rows[leaving].map((value) => value / size));
    for (const row of [...rows, costs].filter((each) => each !== pivot)) {
      const factor = row[entering];
      for (let at = 0; at < row.length; at++) row[at] -= factor * pivot[at];
    }
    mixed[leaving] = entering;
  }
  const parts = mixed.map((column, at) => [all[column], rows[at][last]] as const);
  return {
    energy: parts.reduce((sum, [{ formation }, share]) => sum + share * formation, 0),
    parts: parts.filter(([, share]) => share > NO_SHARE).sort((a, b) => b[1] - a[1]),
  };
}
