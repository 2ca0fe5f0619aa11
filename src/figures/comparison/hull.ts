import type { Hull, HullEntry } from '../../domain/stability/hull.js';
import { invert, apply, determinant, type Matrix } from '../../domain/math/matrix.js';
import { dot, vectorAt, vectorOf, type Vector } from '../../domain/math/vector.js';
import { toUnit } from '../../domain/units.js';
import type { Axis, FigureSpec, LinePanel, MapPanel, Point, Series, Table } from '../spec.js';
import { columnOf } from './tables.js';

const FORMATION: Axis = { label: 'Formation energy', unit: 'eV/atom' };
const HEIGHT = Math.sqrt(3) / 2;
/** Along an edge of the triangle. */
const SAMPLES = 400;
/** The palette's place of the colour of text. */
const INK = 6;
const COLOURS = [0, 1, 2, 3, 4, 5];
/** With more stable phases than this, a legend could not tell them apart. */
const MAX_NAMED = 12;

const formationOf = ({ formationEnergyPerAtom }: HullEntry): number => toUnit(formationEnergyPerAtom, 'EV');

function subscripted(formula: string): string {
  return formula.replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)]);
}

function oneOfEachFormula(entries: readonly HullEntry[]): HullEntry[] {
  return [...new Map(entries.map((entry) => [entry.formula, entry])).values()];
}

/** Small dots for the phases above the hull, and a large one with a place in the legend for each stable phase. */
function markers(entries: readonly HullEntry[], placeOf: (entry: HullEntry) => Point): Series[] {
  const series = (label: string, some: readonly HullEntry[], colour: number): Series => {
    const places = some.map(placeOf);
    return { label, x: places.map(([x]) => x), y: places.map(([, y]) => y), style: 'points', colour };
  };
  const above = entries.filter(({ stable }) => !stable);
  const corners = oneOfEachFormula(entries.filter(({ stable }) => stable)).sort(
    (a, b) => placeOf(a)[0] - placeOf(b)[0],
  );
  return [
    ...(corners.length > MAX_NAMED
      ? [series('Stable', corners, 0)]
      : corners.map((entry, at) => series(subscripted(entry.formula), [entry], COLOURS[at % COLOURS.length]))),
    ...(above.length > 0 ? [{ ...series('Above the hull', above, INK), sizes: above.map(() => 0.2) }] : []),
  ];
}

function binaryPanel({ elements, entries }: Hull): LinePanel {
  const placeOf = (entry: HullEntry): Point => [entry.fractions[1], formationOf(entry)];
  const corners = entries.filter(({ stable }) => stable).map(placeOf);
  corners.sort((a, b) => a[0] - b[0]);
  const energies = entries.map(formationOf).sort((a, b) => a - b);
  const margin = 0.06 * (energies.at(-1)! - energies[0]) || 0.01;
  return {
    type: 'lines',
    x: { label: `Fraction of ${elements[1]} atoms`, domain: [-0.03, 1.03] },
    y: { ...FORMATION, domain: [energies[0] - margin, energies.at(-1)! + margin] },
    series: [
      { label: '', x: corners.map(([x]) => x), y: corners.map(([, y]) => y), colour: INK },
      ...markers(entries, placeOf),
    ],
    rules: [{ axis: 'y', at: 0 }],
  };
}

interface Facet {
  readonly corners: readonly HullEntry[];
  /** Its energy at the fractions x is `plane` · x. */
  readonly plane: Vector;
}

/** The triangles of stable phases whose plane has none under it. */
function facetsOf(stable: readonly HullEntry[]): Facet[] {
  const fractions = stable.map((entry) => vectorAt(entry.fractions, 0));
  const energies = stable.map(formationOf);
  const facets: Facet[] = [];
  for (let a = 0; a < stable.length; a++) {
    for (let b = 0; b < a; b++) {
      for (let c = 0; c < b; c++) {
        const columns = [0, 1, 2].map((axis) => [a, b, c].map((at) => fractions[at][axis])) as unknown as Matrix;
        if (Math.abs(determinant(columns)) < 1e-12) continue;
        const plane = apply([energies[a], energies[b], energies[c]], invert(columns));
        if (fractions.every((each, at) => energies[at] >= dot(plane, each) - 1e-7))
          facets.push({ corners: [stable[a], stable[b], stable[c]], plane });
      }
    }
  }
  return facets;
}

function ternaryPanel({ entries }: Hull): MapPanel {
  const placeOf = ({ fractions: [, second, third] }: HullEntry): Point => [second + third / 2, HEIGHT * third];
  const stable = oneOfEachFormula(entries.filter((entry) => entry.stable));
  const others = oneOfEachFormula(entries).filter(({ formula }) => !stable.some((each) => each.formula === formula));
  const facets = facetsOf(stable);
  const values = new Float64Array(SAMPLES ** 2).map((_, at) => {
    const [second, third] = [Math.floor(at / SAMPLES), at % SAMPLES].map((step) => (step + 0.5) / SAMPLES);
    const fractions = vectorOf((axis) => [1 - second - third, second, third][axis]);
    if (fractions[0] < -1e-9) return NaN;
    return facets.reduce((highest, { plane }) => Math.max(highest, dot(plane, fractions)), -Infinity);
  });
  const step = 1 / SAMPLES;
  const deepest = Math.min(-0.01, ...stable.map(formationOf));
  return {
    type: 'map',
    x: { label: '', ticks: [], domain: [-0.1, 1.1] },
    y: { label: '', ticks: [], domain: [-0.06, HEIGHT + 0.09] },
    colour: { ...FORMATION, label: 'Formation energy of the hull', diverging: false, domain: [deepest, 0] },
    shape: [SAMPLES, SAMPLES],
    origin: [0.75 * step, (HEIGHT * step) / 2],
    u: [step, 0],
    v: [step / 2, HEIGHT * step],
    values,
    paths: facets.map(({ corners }) => [...corners, corners[0]].map(placeOf)),
    markers: [
      ...others.map((entry) => ({ at: placeOf(entry) })),
      ...stable.map((entry) => ({ at: placeOf(entry), label: subscripted(entry.formula) })),
    ],
  };
}

function distancePanel({ entries }: Hull): LinePanel {
  const placeOf = (entry: HullEntry): Point => [formationOf(entry), toUnit(entry.energyAboveHull, 'EV')];
  const highest = entries.reduce((most, entry) => Math.max(most, placeOf(entry)[1]), 0.01);
  const energies = entries.map(formationOf).sort((a, b) => a - b);
  const margin = 0.05 * (energies.at(-1)! - energies[0]) || 0.01;
  return {
    type: 'lines',
    x: { ...FORMATION, domain: [energies[0] - margin, energies.at(-1)! + margin] },
    y: { label: 'Energy above the hull', unit: 'eV/atom', domain: [-0.05 * highest, 1.05 * highest] },
    series: markers(entries, placeOf),
    rules: [{ axis: 'y', at: 0 }],
  };
}

function tableOf({ elements, entries }: Hull): Table {
  return {
    columns: [
      columnOf('Run', entries, 'name'),
      columnOf('Formula', entries, 'formula'),
      ...elements.map((symbol, at) => ({
        name: `Fraction of ${symbol}`,
        values: entries.map(({ fractions }) => fractions[at]),
      })),
      columnOf('Formation energy (eV/atom)', entries, 'formationEnergyPerAtom', 'EV'),
      columnOf('Above the hull (eV/atom)', entries, 'energyAboveHull', 'EV'),
    ],
  };
}

/** The phase diagram of two or three elements; else each phase's distance from the hull. */
export function hullFigure(hull: Hull): FigureSpec {
  const count = hull.elements.length;
  const panel = count === 2 ? binaryPanel(hull) : count === 3 ? ternaryPanel(hull) : distancePanel(hull);
  return { title: hull.elements.join('–'), panels: [panel], table: tableOf(hull) };
}
